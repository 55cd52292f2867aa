//! From events to octets.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;

use deltapack_core::parallel;
use foldhash::HashSet;

use super::choice::{self, Field};
use super::form::{Choice, Form};
use super::report::{Omission, Report};
use super::rules::Rules;
use super::strings::{Output, Table};
use crate::batch::InOrder;
use crate::document::{Recent, Slot, XML_NAMESPACE};
use crate::error::excerpt;
use crate::fast_infoset::vocabulary;
use crate::fast_infoset::wire::{self, StringLayout, TABLE_SIZE, part};
use crate::scope::Scope;
use crate::tolerance::Quantity;
use crate::{Attribute, Declaration, Document, Element, Error, Event, ExternalId, Name, Result};

/// The events whose values are encoded side by side before any of them is written.
const BATCH: usize = 16 << 10;

pub(super) fn write(document: &Document, sink: &mut dyn Write, rules: &Rules) -> Result<Report> {
    let mut serializer = Serializer::new(document.root(), rules);
    serializer.header(document)?;
    let mut scope = Scope::default();
    let all = document.events();
    // Parts with names and colours of their own have about this many distinct values.
    serializer.values.expect(all.len() / 8);
    let batch = |first: usize| first.min(all.len())..(first + BATCH).min(all.len());
    let mut choose =
        |first| choice::choose_all(fields(document, batch(first), &mut scope, rules), rules);
    let mut choices = choose(0);
    for first in (0..all.len()).step_by(BATCH) {
        serializer.choices = choices;
        // Writing is work for one thread, so the others encode the next batch meanwhile.
        let written;
        (written, choices) = parallel::join(
            || {
                all[batch(first)]
                    .iter()
                    .try_for_each(|event| serializer.event(event))
            },
            || choose(first + BATCH),
        );
        written?;
        serializer.out.drain(sink)?;
    }
    serializer.out.terminate();
    serializer.out.finish(sink)?;
    Ok(serializer.report)
}

/// Every attribute value and every text of these events, in order.
fn fields<'a>(
    document: &'a Document,
    events: Range<usize>,
    scope: &mut Scope,
    rules: &Rules,
) -> Vec<Field<'a>> {
    let mut fields = Vec::new();
    for event in events {
        match &document.events()[event] {
            Event::Start(element) => {
                let types = scope.enter(element);
                let attributes = element.attributes.iter().zip(0..);
                fields.extend(attributes.map(|(Attribute { name, value }, attribute)| {
                    let field_type = types.get(name.as_str());
                    Field {
                        value,
                        field_type,
                        quantity: match rules.tolerance {
                            Some(_) => Quantity::of(element, name.as_str(), field_type),
                            None => Quantity::Other,
                        },
                        is_declaration: element.name.local().eq_ignore_ascii_case("field"),
                        rounding: document.rounding_at(Slot { event, attribute }),
                    }
                }));
            }
            Event::End => scope.leave(),
            Event::Text(value) => fields.push(Field {
                value,
                field_type: None,
                quantity: Quantity::Other,
                is_declaration: false,
                rounding: 0.0,
            }),
            _ => {}
        }
    }
    fields
}

/// A name as the tables know it: with its prefix, and its namespace.
type NameKey<'a> = (&'a str, &'a str);

struct Serializer<'a> {
    out: Output,
    rules: &'a Rules,
    root: &'a Name,
    /// The attribute names spelled out so far, for as long as a reader could take the file for an
    /// early Xj3D's. A name that is spelled twice rules that out.
    spelled_attributes: Option<HashSet<NameKey<'a>>>,
    report: Report,
    /// How to write the values of the current batch.
    choices: InOrder<Result<Choice<'a>>>,
    elements: Table<NameKey<'a>>,
    /// Saves hashing the name of each element.
    recent_elements: Recent<usize>,
    attributes: Table<NameKey<'a>>,
    prefixes: Table<&'a str>,
    namespaces: Table<&'a str>,
    local_names: Table<&'a str>,
    other_names: Table<&'a str>,
    other_uris: Table<&'a str>,
    values: Table<Cow<'a, str>>,
    chunks: Table<Cow<'a, str>>,
    others: Table<Cow<'a, str>>,
}

impl<'a> Serializer<'a> {
    fn new(root: &'a Element, rules: &'a Rules) -> Self {
        let has_vocabulary = rules.vocabulary_uri().is_some();
        // Deployed readers disagree on the index of an added name, and all on that of a local name.
        let room = |is_agreed| if is_agreed { TABLE_SIZE } else { 0 };
        let names = |names: &'a [Name]| {
            Table::new(
                names.iter().map(|name| (name.as_str(), name.namespace())),
                room(!rules.is_deployed()),
            )
        };
        let (elements, attributes) = rules.indexed_names();
        let (values, chunks) = rules.table_sizes();
        let preloaded_values = vocabulary::VALUES.into_iter().filter(|_| has_vocabulary);
        Self {
            out: Output::default(),
            rules,
            root: &root.name,
            spelled_attributes: (rules.is_bare() && !vocabulary::is_too_new_for_early_xj3d(root))
                .then(HashSet::default),
            report: Report::default(),
            choices: InOrder::default(),
            elements: names(elements),
            recent_elements: Recent::default(),
            attributes: names(attributes),
            prefixes: Table::new(["xml"], TABLE_SIZE),
            namespaces: Table::new([XML_NAMESPACE], TABLE_SIZE),
            local_names: Table::new([], room(!has_vocabulary)),
            other_names: Table::new([], TABLE_SIZE),
            other_uris: Table::new([], TABLE_SIZE),
            values: Table::new(preloaded_values.map(Cow::Borrowed), values),
            chunks: Table::new([], chunks),
            others: Table::new([], TABLE_SIZE),
        }
    }

    fn header(&mut self, document: &'a Document) -> Result<()> {
        let (mut notations, mut entities) = (Vec::new(), Vec::new());
        for event in document.prolog().filter(|_| !self.rules.is_bare()) {
            match event {
                Event::Notation(notation) => notations.push(notation),
                Event::UnparsedEntity(entity) => entities.push(entity),
                _ => {}
            }
        }
        let uri = self.rules.vocabulary_uri();
        self.out.bytes(&wire::MAGIC)?;
        self.out.octet(
            flag(uri.is_some(), part::VOCABULARY)
                | flag(!notations.is_empty(), part::NOTATIONS)
                | flag(!entities.is_empty(), part::UNPARSED_ENTITIES),
        );
        if let Some(uri) = uri {
            self.out.bytes(&wire::EXTERNAL_VOCABULARY.to_be_bytes())?;
            self.out.plain(uri)?;
        }
        for (tag, list) in [
            (wire::NOTATION, notations),
            (wire::UNPARSED_ENTITY, entities),
        ] {
            if !list.is_empty() {
                list.into_iter()
                    .try_for_each(|declaration| self.declaration(tag, declaration))?;
                self.out.octet(wire::TERMINATOR);
            }
        }
        Ok(())
    }

    fn event(&mut self, event: &'a Event) -> Result<()> {
        if let Some(omission) = omission(event).filter(|_| self.rules.is_bare()) {
            self.report.omitted.insert(omission);
            return Ok(());
        }
        match event {
            Event::Start(element) => self.element(element)?,
            Event::End => self.out.terminate(),
            Event::Text(_) => self.next_value(&wire::CHUNK)?,
            Event::CData(text) if self.rules.is_bare() || text.is_empty() => {
                self.out.text(
                    Cow::Borrowed(text),
                    &wire::CHUNK,
                    &mut self.chunks,
                    self.rules,
                )?;
            }
            Event::CData(text) => self.out.cdata(text)?,
            Event::Comment(text) => {
                self.out.octet(wire::COMMENT);
                self.other(text)?;
            }
            Event::Instruction { target, content } => {
                self.out.octet(wire::INSTRUCTION);
                self.out.identifier(target, &mut self.other_names)?;
                self.other(content)?;
            }
            Event::DocType(id) => {
                self.out.octet(wire::DOC_TYPE | id_flags(id));
                self.external_id(id)?;
                self.out.terminate();
            }
            Event::EntityReference(entity) if self.rules.is_bare() => {
                return Err(not_in_vtk("the entity reference", &entity.name));
            }
            Event::EntityReference(entity) => self.declaration(wire::ENTITY_REFERENCE, entity)?,
            // These are in the header.
            Event::Notation(_) | Event::UnparsedEntity(_) => {}
        }
        Ok(())
    }

    fn element(&mut self, element: &'a Element) -> Result<()> {
        let is_bare = self.rules.is_bare();
        let is_omitted = |name: &Name| is_bare && name.is_schema_hint();
        let has_attributes = element
            .attributes
            .iter()
            .any(|attribute| !is_omitted(&attribute.name));
        let mut high = flag(has_attributes, wire::HAS_ATTRIBUTES);
        if !element.namespaces.is_empty() {
            if is_bare {
                self.report.omitted.insert(Omission::Namespaces);
            } else {
                self.out
                    .octet(std::mem::take(&mut high) | wire::HAS_NAMESPACES);
                for namespace in &element.namespaces {
                    self.name_parts(wire::NAMESPACE, &namespace.prefix, &namespace.uri)?;
                }
                self.out.octet(wire::TERMINATOR);
            }
        }
        self.element_name(high, &element.name)?;
        for attribute in &element.attributes {
            if is_omitted(&attribute.name) {
                self.report.omitted.insert(Omission::SchemaLocation);
                self.choices.next();
                continue;
            }
            self.attribute_name(&attribute.name, &element.name)
                .and_then(|()| self.next_value(&wire::VALUE))
                .map_err(|error| error.within(element.name.dot(&attribute.name)))?;
        }
        if has_attributes {
            self.out.terminate();
        }
        Ok(())
    }

    fn element_name(&mut self, high: u8, name: &'a Name) -> Result<()> {
        if let Some(index) = self.recent_elements.get(name) {
            return self.out.number(high, &wire::INDEX_6, index);
        }
        let key = match name.namespace() {
            namespace if !self.rules.is_bare() => (name.as_str(), namespace),
            namespace if namespace.is_empty() || namespace == self.root.namespace() => {
                (name.local(), "")
            }
            _ => return Err(not_in_vtk("the namespace of", name.as_str())),
        };
        if let Some(index) = self.elements.get(&key) {
            self.recent_elements.insert(name, index);
            return self.out.number(high, &wire::INDEX_6, index);
        }
        self.elements.add(key);
        self.literal_name(high | wire::LITERAL_ELEMENT, key)
    }

    fn attribute_name(&mut self, name: &'a Name, element: &Name) -> Result<()> {
        // The prefix `xml` needs no declaration, so even a bare dialect has it.
        if self.rules.is_bare() && !["", XML_NAMESPACE].contains(&name.namespace()) {
            return Err(not_in_vtk("the namespace of", name.as_str()));
        }
        let key = (name.as_str(), name.namespace());
        if let Some(index) = self
            .attributes
            .get(&key)
            .filter(|&index| !self.could_mislead(index, element))
        {
            return self.out.number(0, &wire::INDEX_7, index);
        }
        self.attributes.add(key);
        self.spelled_attributes
            .take_if(|spelled| !spelled.insert(key));
        self.literal_name(wire::LITERAL_ATTRIBUTE, key)
    }

    /// Whether a reader could take an attribute's index for one of Xj3D's, which number otherwise.
    fn could_mislead(&self, index: usize, element: &Name) -> bool {
        let spelled = self.spelled_attributes.as_ref().map_or(0, HashSet::len);
        let early_end = vocabulary::EARLY_XJ3D_ATTRIBUTES;
        (vocabulary::SHIFT_MARKERS.contains(&index) && element.local() == "X3D")
            || (early_end + 1..=early_end + spelled).contains(&index)
    }

    fn literal_name(&mut self, tag: u8, (qualified, namespace): NameKey<'a>) -> Result<()> {
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        self.name_parts(tag, prefix, namespace)?;
        self.out.identifier(local, &mut self.local_names)
    }

    /// `tag`, flagged for those of the two parts that are not empty, then those parts.
    fn name_parts(&mut self, tag: u8, prefix: &'a str, namespace: &'a str) -> Result<()> {
        self.out.octet(
            tag | flag(!prefix.is_empty(), wire::FIRST_PART)
                | flag(!namespace.is_empty(), wire::SECOND_PART),
        );
        for (part, table) in [
            (prefix, &mut self.prefixes),
            (namespace, &mut self.namespaces),
        ] {
            if !part.is_empty() {
                self.out.identifier(part, table)?;
            }
        }
        Ok(())
    }

    fn next_value(&mut self, layout: &StringLayout) -> Result<()> {
        let Choice {
            form,
            error,
            rounding,
        } = self.choices.next().expect("every value has a choice")?;
        self.report.largest_error = self.report.largest_error.max(error);
        self.report.largest_total_error = self.report.largest_total_error.max(error + rounding);
        let table = if layout.literal == wire::CHUNK.literal {
            &mut self.chunks
        } else {
            &mut self.values
        };
        match form {
            Form::Text(text) => self.out.text(text, layout, table, self.rules),
            Form::Encoded(algorithm, bytes) => self.out.array(algorithm, &bytes, layout),
        }
    }

    fn other(&mut self, text: &'a str) -> Result<()> {
        self.out
            .text(text.into(), &wire::VALUE, &mut self.others, self.rules)
    }

    fn declaration(&mut self, tag: u8, declaration: &'a Declaration) -> Result<()> {
        let mut flags = id_flags(&declaration.id);
        if tag == wire::UNPARSED_ENTITY {
            // Its system identifier has no flag, so it cannot be left out.
            if flags & wire::FIRST_PART == 0 {
                return Err(Error::unrepresentable(
                    "an unparsed entity's system identifier is empty",
                ));
            }
            flags &= wire::SECOND_PART;
        }
        self.out.octet(tag | flags);
        self.out
            .identifier(&declaration.name, &mut self.other_names)?;
        self.external_id(&declaration.id)?;
        let mut notation = declaration.notation.iter();
        notation.try_for_each(|name| self.out.identifier(name, &mut self.other_names))
    }

    fn external_id(&mut self, id: &'a ExternalId) -> Result<()> {
        let mut parts = id_parts(id).into_iter().flatten();
        parts.try_for_each(|part| self.out.identifier(part, &mut self.other_uris))
    }
}

fn flag(is_set: bool, flag: u8) -> u8 {
    if is_set { flag } else { 0 }
}

/// The system and the public identifier. Fast Infoset has no empty one.
fn id_parts(id: &ExternalId) -> [Option<&str>; 2] {
    [&id.system, &id.public].map(|part| part.as_deref().filter(|part| !part.is_empty()))
}

fn id_flags(id: &ExternalId) -> u8 {
    let [system, public] = id_parts(id);
    flag(system.is_some(), wire::FIRST_PART) | flag(public.is_some(), wire::SECOND_PART)
}

/// What `event` is, if a scene is the same without it.
fn omission(event: &Event) -> Option<Omission> {
    match event {
        Event::Comment(_) => Some(Omission::Comments),
        Event::Instruction { .. } => Some(Omission::Instructions),
        Event::DocType(_) | Event::Notation(_) | Event::UnparsedEntity(_) => {
            Some(Omission::DocType)
        }
        _ => None,
    }
}

fn not_in_vtk(what: &str, name: &str) -> Error {
    Error::unrepresentable(format!(
        "the vtk dialect cannot hold {what} `{}`",
        excerpt(name)
    ))
}
