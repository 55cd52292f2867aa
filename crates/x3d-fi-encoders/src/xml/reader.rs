//! Reads XML into a document.

use std::borrow::Cow;
use std::mem;
use std::sync::{Arc, OnceLock};

use deltapack_core::{Budget, parallel};
use quick_xml::errors::{Error as XmlError, IllFormedError, SyntaxError};
use quick_xml::events::Event as Token;

use super::dtd::{self, Dtd};
use super::tag::{RawField, Tags};
use super::{charset, syntax};
use crate::batch::{self, InOrder};
use crate::document::{Checker, Slot};
use crate::error::excerpt;
use crate::field::Rounding;
use crate::{Array, Document, Error, ErrorKind, Event, Limits, Place, Result, Value, vtk};

/// The fields that are parsed side by side.
const BATCH: usize = 4096;
/// A shorter field is charged after it is parsed, with its neighbours. Threads that charged each
/// allocation would keep taking the budget's counter from one another.
const SHORT_FIELD: usize = 4096;
/// A shorter text is shared with the last one of its length, if they are equal. Indentation is.
const SHORT_TEXT: usize = 64;

pub(crate) fn read_document(bytes: &[u8], limits: &Limits, budget: &Budget) -> Result<Document> {
    let text = charset::decode(bytes, budget).map_err(|error| error.within("XML"))?;
    if text.trim_ascii().is_empty() {
        return Err(Error::empty_file());
    }
    // Reading the tags is work for one thread, so another looks over the characters meanwhile.
    let (document, forbidden) = parallel::join(
        || read_text(&text, limits, budget),
        || syntax::find_forbidden(&text),
    );
    match forbidden {
        Some((offset, c)) => Err(locate(Error::invalid(syntax::forbidden(c)), &text, offset)),
        None => document,
    }
}

fn locate(error: Error, text: &str, offset: usize) -> Error {
    error
        .within("XML")
        .at(Place::in_text(text.as_bytes(), offset))
}

fn read_text(text: &str, limits: &Limits, budget: &Budget) -> Result<Document> {
    let dtd = OnceLock::new();
    let mut reader = Reader {
        sources: Vec::new(),
        offset: 0,
        dtd: &dtd,
        budget,
        checker: Checker::new(limits.max_depth),
        tags: Tags::new(budget),
        text: String::new(),
        recent_texts: std::array::from_fn(|_| Arc::default()),
        events: Vec::new(),
        deferred: Vec::new(),
    };
    reader.open(text).map_err(|error| locate(error, text, 0))?;
    let mut has_more = true;
    while has_more || !reader.deferred.is_empty() {
        // Reading tags is work for one thread, so the others parse the fields of the last ones.
        let deferred = mem::take(&mut reader.deferred);
        let (read, values) = parallel::join(|| reader.read(), || parse_all(deferred, budget));
        for (slot, offset, value) in values {
            let value = value.and_then(|value| reader.tags.keep(slot, value));
            slot.fill(
                &mut reader.events,
                value.map_err(|error| locate(error, text, offset))?,
            );
        }
        has_more = read.map_err(|error| locate(error, text, reader.offset))?;
    }
    let mut warnings = Vec::new();
    if let Err(error) = reader.checker.finish() {
        let mended = vtk::close_point_sets(&mut reader.events);
        warnings.push(mended.ok_or_else(|| locate(error, text, reader.offset))?);
        vtk::name_colors(&mut reader.events, &warnings);
    }
    Ok(Document::from_checked(reader.events, warnings).with_roundings(reader.tags.roundings))
}

/// A field or its value, with its place among the events and its tag's offset in the text.
type Placed<T> = (Slot, usize, T);

fn parse_all(
    fields: Vec<Placed<RawField<'_>>>,
    budget: &Budget,
) -> InOrder<Placed<Result<(Value, Rounding)>>> {
    let parse_group = |group: Vec<Placed<RawField<'_>>>| {
        let own = Budget::unlimited();
        let mut values: Vec<Placed<Result<(Value, Rounding)>>> = Vec::with_capacity(group.len());
        // The small meshes of a CAD export have the same list of indices again and again.
        let mut last_ints: Option<(&RawField<'_>, usize)> = None;
        for (slot, offset, field) in &group {
            let is_short = field.len() < SHORT_FIELD;
            let twin = last_ints.filter(|(last, _)| is_short && *last == field);
            let value = match twin.map(|(_, at)| &values[at].2) {
                Some(Ok(parsed)) => own
                    .charge_len(2 * field.len() + Budget::ALLOCATION_OVERHEAD)
                    .map(|()| parsed.clone())
                    .map_err(Error::from),
                _ => field.parse(if is_short { &own } else { budget }),
            };
            if let Ok((Value::Array(Array::Int(_)), _)) = value {
                last_ints = Some((field, values.len()));
            }
            values.push((*slot, *offset, value));
        }
        if let (Err(error), Some((.., last))) = (
            budget.charge(own.limit() - own.remaining()),
            values.last_mut(),
        ) {
            *last = Err(error.into());
        }
        values
    };
    batch::in_groups(fields, |(.., field)| field.len(), parse_group)
}

/// The name of the root, as the DOCTYPE or the first tag in `head` gives it.
pub(crate) fn root_name(head: &str) -> Option<&str> {
    let mut rest = head.trim_ascii_start().strip_prefix('<')?;
    while let Some((_, end)) = [("?", "?>"), ("!--", "-->")]
        .iter()
        .find(|skipped| rest.starts_with(skipped.0))
    {
        rest = rest
            .split_once(end)?
            .1
            .trim_ascii_start()
            .strip_prefix('<')?;
    }
    let rest = rest
        .strip_prefix("!DOCTYPE")
        .map_or(rest, str::trim_ascii_start);
    Some(
        rest.split_once(|c: char| c.is_ascii_whitespace() || "/>[".contains(c))?
            .0,
    )
}

/// The document's text, or an entity's.
struct Source<'a> {
    text: &'a str,
    tokens: quick_xml::Reader<&'a [u8]>,
    /// The open elements at its start, which must be those at its end.
    depth: usize,
}

impl<'a> Source<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let tokens = quick_xml::Reader::from_str(text);
        Self {
            text,
            tokens,
            depth,
        }
    }

    fn offset(&self) -> usize {
        self.text.len() - self.tokens.get_ref().len()
    }

    /// The `len` bytes before the `closing` delimiter just read, borrowed from the text itself.
    fn before(&self, closing: &str, len: usize) -> &'a str {
        let end = self.offset() - closing.len();
        &self.text[end - len..end]
    }
}

struct Reader<'a> {
    /// The document, then the entities being expanded.
    sources: Vec<Source<'a>>,
    /// Where the current token starts in the document.
    offset: usize,
    dtd: &'a OnceLock<Dtd>,
    budget: &'a Budget,
    checker: Checker,
    tags: Tags<'a>,
    /// The character data since the last event.
    text: String,
    recent_texts: [Arc<str>; SHORT_TEXT],
    events: Vec<Event>,
    deferred: Vec<Placed<RawField<'a>>>,
}

impl<'a> Reader<'a> {
    /// Reads on until a batch of fields waits to be parsed, and tells whether more text may follow.
    fn read(&mut self) -> Result<bool> {
        while self.deferred.len() < BATCH {
            let in_document = self.sources.len() == 1;
            let Some(source) = self.sources.last_mut() else {
                return Ok(false);
            };
            if in_document {
                self.offset = source.offset();
            }
            // An entity's line ends were normalized where it was declared.
            let lines = |text| match in_document {
                true => syntax::normalize_line_ends(text),
                false => Cow::Borrowed(text),
            };
            match source.tokens.read_event().map_err(convert_error)? {
                Token::Start(tag) => {
                    let tag = source.before(">", tag.len());
                    self.start(tag)?;
                    self.indentation()?;
                }
                Token::Empty(tag) => {
                    let tag = source.before("/>", tag.len());
                    self.start(tag)?;
                    self.end()?;
                    self.indentation()?;
                }
                Token::End(_) => self.end().and_then(|()| self.indentation())?,
                Token::Text(text) => {
                    let text = lines(source.before("", text.len()));
                    self.characters(&text)?;
                }
                Token::GeneralRef(name) => self.reference(&name)?,
                Token::CData(text) => {
                    let text = lines(source.before("]]>", text.len()));
                    self.push(Event::CData(self.budget.share(&text)?))?;
                }
                Token::Comment(text) => {
                    let text = lines(source.before("-->", text.len()));
                    syntax::check_comment(&text).map_err(Error::invalid)?;
                    self.push(Event::Comment(self.budget.share(&text)?))?;
                }
                Token::Decl(text)
                    if in_document && source.text[..self.offset].trim_ascii().is_empty() =>
                {
                    syntax::check_declaration(&source.before("?>", text.len())["xml".len()..])?;
                }
                Token::Decl(_) => {
                    return Err(Error::invalid("the XML declaration must come first"));
                }
                Token::PI(text) => {
                    let text = lines(source.before("?>", text.len()));
                    self.push(dtd::instruction(&text, self.budget)?)?;
                }
                Token::DocType(_) if !in_document => {
                    return Err(Error::invalid("an entity cannot hold a DOCTYPE"));
                }
                Token::DocType(_) => {
                    let markup = &source.text[self.offset..source.offset()];
                    self.doc_type(markup)
                        .map_err(|error| error.within("DOCTYPE"))?;
                }
                Token::Eof if in_document || source.depth == self.checker.depth() => {
                    self.sources.pop();
                }
                Token::Eof => return Err(Error::invalid("an entity leaves an element open")),
            }
        }
        Ok(true)
    }

    fn start(&mut self, tag: &'a str) -> Result<()> {
        self.flush_text()?;
        let event = self.events.len();
        let defer = |slot, field| self.deferred.push((slot, self.offset, field));
        let element = self
            .tags
            .start(tag, event, self.dtd.get(), &mut self.checker, defer)?;
        Ok(self.budget.push(&mut self.events, Event::Start(element))?)
    }

    fn end(&mut self) -> Result<()> {
        self.tags.end();
        self.push(Event::End)
    }

    /// Takes the white space between a tag and the next. A third of all tokens would be that.
    fn indentation(&mut self) -> Result<()> {
        let Some(source) = self.sources.last_mut().filter(|_| self.checker.depth() > 0) else {
            return Ok(());
        };
        let rest = &source.text[source.offset()..];
        let len = rest
            .bytes()
            .take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n'))
            .count();
        if len == 0 || rest.as_bytes().get(len) != Some(&b'<') {
            return Ok(());
        }
        *source.tokens.get_mut() = &rest.as_bytes()[len..];
        self.push_text(&rest[..len])
    }

    fn characters(&mut self, text: &str) -> Result<()> {
        if self.checker.depth() == 0 && text.trim_ascii().is_empty() {
            return Ok(());
        }
        self.checker.check_inside_root()?;
        if text.contains("]]>") {
            return Err(Error::invalid(
                "`]]>` is not allowed in text; write `]]&gt;`",
            ));
        }
        Ok(self.budget.push_str(&mut self.text, text)?)
    }

    fn reference(&mut self, name: &str) -> Result<()> {
        self.checker.check_inside_root()?;
        if let Some(c) = syntax::character_reference(name)? {
            return Ok(self
                .budget
                .push_str(&mut self.text, c.encode_utf8(&mut [0; 4]))?);
        }
        let entities = &self.dtd.get_or_init(Dtd::default).entities;
        let text = entities.expand(name, self.sources.len() - 1, self.budget)?;
        self.open(text)
    }

    /// Goes on with the document's text, or an entity's.
    fn open(&mut self, text: &'a str) -> Result<()> {
        // quick-xml would drop a leading U+FEFF as a byte-order mark. Here it is a character.
        let rest = text.trim_start_matches('\u{feff}');
        self.characters(&text[..text.len() - rest.len()])?;
        self.sources.push(Source::new(rest, self.checker.depth()));
        Ok(())
    }

    fn doc_type(&mut self, text: &str) -> Result<()> {
        let (dtd, events) = dtd::parse(text, self.budget)?;
        events.into_iter().try_for_each(|event| self.push(event))?;
        let document = &self.sources[0];
        let body = &document.text[document.offset()..];
        let entities = &self.dtd.get_or_init(|| dtd).entities;
        entities
            .afford(body, self.budget)
            .map_err(|error| error.within("entities"))
    }

    fn push(&mut self, event: Event) -> Result<()> {
        self.flush_text()?;
        self.checker.check(&event)?;
        Ok(self.budget.push(&mut self.events, event)?)
    }

    fn flush_text(&mut self) -> Result<()> {
        if self.text.is_empty() {
            return Ok(());
        }
        let mut text = mem::take(&mut self.text);
        self.push_text(&text)?;
        text.clear();
        self.text = text;
        Ok(())
    }

    fn push_text(&mut self, text: &str) -> Result<()> {
        let text = Value::Text(match self.recent_texts.get_mut(text.len()) {
            Some(recent) if **recent == *text => recent.clone(),
            Some(recent) => {
                *recent = self.budget.share(text)?;
                recent.clone()
            }
            None => self.budget.share(text)?,
        });
        Ok(self.budget.push(&mut self.events, Event::Text(text))?)
    }
}

fn convert_error(error: XmlError) -> Error {
    match error {
        XmlError::Syntax(SyntaxError::InvalidBangMarkup) => {
            Error::invalid("`<!` starts no comment, CDATA section or DOCTYPE")
        }
        // Every other fault of syntax is markup that the input never closes.
        XmlError::Syntax(_) => ErrorKind::Truncated.into(),
        XmlError::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            let (expected, found) = (excerpt(&expected), excerpt(&found));
            Error::invalid(format!("expected `</{expected}>`, found `</{found}>`"))
        }
        XmlError::IllFormed(IllFormedError::UnmatchedEndTag(name)) => {
            Error::invalid(format!("`</{}>` closes no element", excerpt(&name)))
        }
        XmlError::IllFormed(IllFormedError::UnclosedReference) => syntax::bare_ampersand(),
        other => Error::invalid(other.to_string()),
    }
}
