//! From octets to events, with the arrays left as they are in the file.

use std::sync::Arc;
use std::vec;

use deltapack_core::Budget;

use super::early_xj3d::Evidence;
use super::header;
use super::names::{Kind, Names, Numbering};
use super::strings::{Content, Encoded, Entry, Identifier, Strings};
use crate::document::{Checker, Slot};
use crate::error::excerpt;
use crate::fast_infoset::wire;
use crate::{
    Attribute, Element, Error, Event, ExternalId, Limits, Name, Namespace, Result, Value, vtk,
};

/// An attribute's name before the numbering is known.
enum NameOrIndex {
    Name(Name),
    Index(usize),
}

pub(super) struct Parser<'a> {
    strings: Strings<'a>,
    pub(super) names: Names,
    pub(super) evidence: Evidence,
    pub(super) vocabulary: Option<Arc<str>>,
    /// The arrays met so far. The events have empty text in their place.
    pub(super) arrays: Vec<(Slot, Encoded<'a>)>,
    checker: Checker,
    declarations: vec::IntoIter<Event>,
    /// The current element's attributes; kept for its allocation.
    attributes: Vec<(NameOrIndex, Value)>,
    /// The second of two terminators in one octet.
    holds_terminator: bool,
    /// A DOCTYPE's processing instructions end with a terminator of their own.
    in_doc_type: bool,
    has_ended: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(bytes: &'a [u8], limits: &Limits, budget: Budget) -> Result<Self> {
        if bytes.trim_ascii().is_empty() {
            return Err(Error::empty_file());
        }
        let mut strings = Strings::new(bytes, budget);
        let mut names = Names::default();
        let header = header::read(&mut strings, &mut names).map_err(|error| {
            error
                .within("Fast Infoset header")
                .at_index(strings.input.offset)
        })?;
        Ok(Self {
            strings,
            names,
            evidence: Evidence::new(header.vocabulary.as_deref()),
            vocabulary: header.vocabulary,
            arrays: Vec::new(),
            checker: Checker::new(limits.max_depth),
            declarations: header.events.into_iter(),
            attributes: Vec::new(),
            holds_terminator: false,
            in_doc_type: false,
            has_ended: false,
        })
    }

    pub(super) fn budget(&self) -> &Budget {
        &self.strings.budget
    }

    pub(super) fn read_to_end(&mut self) -> Result<Vec<Event>> {
        let mut events = Vec::new();
        loop {
            let is_last = self.strings.input.rest().is_empty() && !self.holds_terminator;
            let event = match self.next(events.len()) {
                Ok(Some(event)) => event,
                Ok(None) => return Ok(events),
                // Where an element's end is missing, the document's own has been taken for it.
                Err(error) if is_last && events.pop() == Some(Event::End) => {
                    let mended = vtk::close_point_sets(&mut events).ok_or(error)?;
                    self.evidence.warnings.push(mended);
                    return Ok(events);
                }
                Err(error) => return Err(error),
            };
            let start = self.strings.input.offset;
            self.budget()
                .push(&mut events, event)
                .map_err(|error| locate(error.into(), start))?;
        }
    }

    /// The next event, which the caller is to keep at `position`.
    pub(super) fn next(&mut self, position: usize) -> Result<Option<Event>> {
        let start = self.strings.input.offset;
        let event = self.read(position).and_then(|event| {
            event
                .as_ref()
                .map_or(Ok(()), |event| self.checker.check(event))?;
            Ok(event)
        });
        event.map_err(|error| locate(error, start))
    }

    fn read(&mut self, position: usize) -> Result<Option<Event>> {
        if let Some(declaration) = self.declarations.next() {
            return Ok(Some(declaration));
        }
        while !self.has_ended {
            if !std::mem::take(&mut self.holds_terminator)
                && let Some(first) = self.item_or_terminator()?
            {
                return self.child(first, position).map(Some);
            }
            if self.checker.depth() > 0 {
                return Ok(Some(Event::End));
            }
            self.has_ended = !std::mem::take(&mut self.in_doc_type);
        }
        self.checker.finish()?;
        if self.holds_terminator || !self.strings.input.rest().is_empty() {
            return Err(Error::invalid(
                "there is more after the end of the document",
            ));
        }
        Ok(None)
    }

    /// The first octet of the next item, unless the list ends here.
    fn item_or_terminator(&mut self) -> Result<Option<u8>> {
        let first = self.strings.input.octet()?;
        self.holds_terminator = first == wire::TWO_TERMINATORS;
        Ok((first != wire::TERMINATOR && !self.holds_terminator).then_some(first))
    }

    fn child(&mut self, first: u8, position: usize) -> Result<Event> {
        let strings = &mut self.strings;
        Ok(match first {
            wire::INSTRUCTION => Event::Instruction {
                target: strings.identifier(Identifier::OtherName)?,
                content: strings.other()?,
            },
            _ if self.in_doc_type => return Err(wire::unexpected(first)),
            wire::COMMENT => Event::Comment(strings.other()?),
            ..0x80 => Event::Start(self.element(first, position)?),
            0x80..0xc0 => match strings.entry(first, &wire::CHUNK, Content::Chunk)? {
                Entry::CData(text) => Event::CData(text),
                entry => Event::Text(self.value(entry, position, 0)?),
            },
            _ => match first & !wire::BOTH_PARTS {
                wire::ENTITY_REFERENCE => {
                    Event::EntityReference(header::declaration(first, strings)?)
                }
                wire::DOC_TYPE => {
                    self.in_doc_type = true;
                    Event::DocType(unswap(header::external_id(first, strings)?))
                }
                _ => return Err(wire::unexpected(first)),
            },
        })
    }

    fn element(&mut self, first: u8, position: usize) -> Result<Element> {
        let mut name_octet = first & !wire::HAS_ATTRIBUTES;
        let mut namespaces = Vec::new();
        if name_octet == wire::HAS_NAMESPACES {
            namespaces = self.namespaces()?;
            name_octet = self.strings.input.octet()?;
        }
        let name = if name_octet & !wire::BOTH_PARTS == wire::LITERAL_ELEMENT {
            self.names
                .literal(Kind::Element, name_octet, &mut self.strings)?
        } else {
            let index = wire::INDEX_6.read(name_octet, &mut self.strings.input)?;
            self.names.get(Kind::Element, index, &self.strings.budget)?
        };
        let mut attributes = Vec::new();
        if first & wire::HAS_ATTRIBUTES != 0 {
            attributes = self
                .attributes(&name, position)
                .map_err(|error| error.within(excerpt(name.as_str())))?;
        }
        let element = Element {
            name,
            namespaces,
            attributes,
        };
        if self.checker.depth() == 0 {
            self.evidence.note_root(&element);
        }
        Ok(element)
    }

    fn namespaces(&mut self) -> Result<Vec<Namespace>> {
        let strings = &mut self.strings;
        let mut namespaces = Vec::new();
        loop {
            let first = match strings.input.octet()? {
                wire::TERMINATOR => return Ok(namespaces),
                first if first & !wire::BOTH_PARTS == wire::NAMESPACE => first,
                first => return Err(wire::unexpected(first)),
            };
            let prefix = strings.identifier_if(first & wire::FIRST_PART, Identifier::Prefix)?;
            let uri = strings.identifier_if(first & wire::SECOND_PART, Identifier::Namespace)?;
            let (prefix, uri) = (prefix.unwrap_or_default(), uri.unwrap_or_default());
            strings.budget.charge_len(Name::COST)?;
            strings
                .budget
                .push(&mut namespaces, Namespace { prefix, uri })?;
        }
    }

    /// Names are looked up last, as any of the root's may show how the others are numbered.
    fn attributes(&mut self, element: &Name, position: usize) -> Result<Vec<Attribute>> {
        let is_root = self.checker.depth() == 0 && element.local() == "X3D";
        let spelled_earlier = self.evidence.spelled_count();
        while let Some(first) = self.item_or_terminator()? {
            let name = match first {
                0x80.. => return Err(wire::unexpected(first)),
                _ if first & !wire::BOTH_PARTS == wire::LITERAL_ATTRIBUTE => {
                    let name = self
                        .names
                        .literal(Kind::Attribute, first, &mut self.strings)?;
                    self.evidence.note_spelled(&name, element);
                    NameOrIndex::Name(name)
                }
                _ => NameOrIndex::Index(wire::INDEX_7.read(first, &mut self.strings.input)?),
            };
            if let (true, NameOrIndex::Index(index)) = (is_root, &name) {
                self.names.detect_shift(*index);
            }
            let entry = self.strings.value(Content::Attribute)?;
            let value = self.value(entry, position, self.attributes.len())?;
            self.strings
                .budget
                .push(&mut self.attributes, (name, value))?;
        }
        let budget = &self.strings.budget;
        budget.charge_len(Budget::ALLOCATION_OVERHEAD)?;
        let mut attributes = budget.vec(self.attributes.len())?;
        for (name, value) in self.attributes.drain(..) {
            let name = match name {
                NameOrIndex::Name(name) => name,
                NameOrIndex::Index(index) => {
                    let may_be_ours = self.strings.may_be_ours;
                    let early = (self.names.numbering == Numbering::Edition3_2).then(|| {
                        self.evidence
                            .early_name(index, element, spelled_earlier, may_be_ours)
                    });
                    match early.flatten() {
                        Some(name) => budget.charge_len(name.weight()).map(|()| name)?,
                        None => self.names.get(Kind::Attribute, index, budget)?,
                    }
                }
            };
            attributes.push(Attribute { name, value });
        }
        Ok(attributes)
    }

    fn value(&mut self, entry: Entry<'a>, event: usize, attribute: usize) -> Result<Value> {
        match entry {
            Entry::Text(text) | Entry::CData(text) => Ok(Value::Text(text)),
            Entry::Array(array) => {
                let budget = &self.strings.budget;
                budget.charge_len(Budget::ALLOCATION_OVERHEAD)?;
                budget.push(&mut self.arrays, (Slot { event, attribute }, array))?;
                Ok(Value::empty())
            }
        }
    }
}

fn locate(error: Error, offset: usize) -> Error {
    error.within("Fast Infoset").at_index(offset)
}

/// Java's SAX serializer writes each of a DOCTYPE's identifiers in the other's place.
fn unswap(id: ExternalId) -> ExternalId {
    // A formal public identifier has `//DTD ` in it, which no URI has.
    let is_formal =
        |text: &Option<Arc<str>>| text.as_ref().is_some_and(|text| text.contains("//DTD "));
    let ExternalId { public, system } = id;
    if !is_formal(&public) && (is_formal(&system) || system.is_none()) {
        return ExternalId {
            public: system,
            system: public,
        };
    }
    ExternalId { public, system }
}
