//! Reads XML into a document.

use std::borrow::Cow;
use std::cell::OnceCell;

use deltapack_core::{Budget, parallel};
use quick_xml::errors::{Error as XmlError, IllFormedError, SyntaxError};
use quick_xml::events::Event as Token;

use super::dtd::{self, Dtd};
use super::tag::{RawField, Tags};
use super::{charset, syntax};
use crate::document::{Checker, Slot};
use crate::error::excerpt;
use crate::{Document, Error, ErrorKind, Event, Limits, Place, Result, Value};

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
    let dtd = OnceCell::new();
    let mut reader = Reader {
        sources: vec![Source::new(text, 0)],
        offset: 0,
        dtd: &dtd,
        budget,
        checker: Checker::new(limits.max_depth),
        tags: Tags::new(budget),
        text: String::new(),
        events: Vec::new(),
        deferred: Vec::new(),
    };
    reader
        .read()
        .map_err(|error| locate(error, text, reader.offset))?;
    let mut events = reader.events;
    let values = parallel::map(reader.deferred, |(slot, offset, field)| {
        (slot, offset, field.parse(budget))
    });
    for (slot, offset, value) in values {
        slot.fill(
            &mut events,
            value.map_err(|error| locate(error, text, offset))?,
        );
    }
    Ok(Document { events })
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
    dtd: &'a OnceCell<Dtd>,
    budget: &'a Budget,
    checker: Checker,
    tags: Tags<'a>,
    /// The character data since the last event.
    text: String,
    events: Vec<Event>,
    deferred: Vec<(Slot, usize, RawField<'a>)>,
}

impl<'a> Reader<'a> {
    fn read(&mut self) -> Result<()> {
        loop {
            let in_document = self.sources.len() == 1;
            let Some(source) = self.sources.last_mut() else {
                return self.checker.finish();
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
                }
                Token::Empty(tag) => {
                    let tag = source.before("/>", tag.len());
                    self.start(tag)?;
                    self.end()?;
                }
                Token::End(_) => self.end()?,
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
                Token::Decl(_) if in_document && self.events.is_empty() => {}
                Token::Decl(_) => {
                    return Err(Error::invalid("the XML declaration must come first"));
                }
                Token::PI(text) => {
                    let text = lines(source.before("?>", text.len()));
                    self.push(dtd::instruction(&text, self.budget)?)?;
                }
                Token::DocType(text) => self
                    .doc_type(&text)
                    .map_err(|error| error.within("DOCTYPE"))?,
                Token::Eof if in_document || source.depth == self.checker.depth() => {
                    self.sources.pop();
                }
                Token::Eof => return Err(Error::invalid("an entity leaves an element open")),
            }
        }
    }

    fn start(&mut self, tag: &'a str) -> Result<()> {
        self.flush_text()?;
        let event = self.events.len();
        let defer = |attribute, field| {
            self.deferred
                .push((Slot { event, attribute }, self.offset, field))
        };
        let element = self
            .tags
            .start(tag, self.dtd.get(), &mut self.checker, defer)?;
        Ok(self.budget.push(&mut self.events, Event::Start(element))?)
    }

    fn end(&mut self) -> Result<()> {
        self.tags.end();
        self.push(Event::End)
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
        self.sources.push(Source::new(text, self.checker.depth()));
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
        let text = Value::Text(self.budget.share(&self.text)?);
        self.text.clear();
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
