//! Writes a document as XML.

use std::io::{BufWriter, Write};

use quick_xml::events::{BytesCData, BytesDecl, BytesEnd, BytesPI, BytesText, Event as Token};

use super::syntax::{self, allowed};
use super::{doc_type, script};
use crate::error::excerpt;
use crate::field::print;
use crate::gzip::gzip_if_asked;
use crate::scope::Scope;
use crate::{Document, Element, Error, Event, FieldType, Name, Result, Value, WriteOptions};

/// The text of `document`, as [`write()`] gives it.
pub fn encode(document: &Document) -> Result<String> {
    let mut bytes = Vec::new();
    write(document, &mut bytes)?;
    Ok(String::from_utf8(bytes).expect("only text was written"))
}

/// Writes `document` as UTF-8, each number with the shortest digits that read back the same.
///
/// The output is well-formed, and the source of a script or a shader is in a CDATA section, where
/// players look for it. `out` needs no buffer of its own.
///
/// # Errors
///
/// [`Unrepresentable`](crate::ErrorKind::Unrepresentable) for what Fast Infoset can hold and XML
/// cannot: a control character, `--` in a comment, or `?>` in a processing instruction.
pub fn write(document: &Document, out: impl Write) -> Result<()> {
    let mut writer = Writer {
        out: quick_xml::Writer::new(BufWriter::with_capacity(64 << 10, out)),
        scope: Scope::default(),
        open: Vec::new(),
    };
    writer.document(document)?;
    Ok(writer.out.into_inner().flush()?)
}

/// Like [`write()`], and gzipped if [`WriteOptions::gzip`] says so.
pub fn write_with(document: &Document, out: impl Write, options: &WriteOptions) -> Result<()> {
    gzip_if_asked(out, options, |out| write(document, out))
}

struct Writer<'a, W: Write> {
    out: quick_xml::Writer<BufWriter<W>>,
    scope: Scope,
    open: Vec<&'a Name>,
}

impl<'a, W: Write> Writer<'a, W> {
    fn document(&mut self, document: &'a Document) -> Result<()> {
        self.token(Token::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        self.raw("\n")?;
        let mut doc_type = doc_type::text(document).map_err(|error| error.within("DOCTYPE"))?;
        let mut rest = document.events();
        while let [event, after @ ..] = rest {
            let events = std::mem::replace(&mut rest, after);
            match event {
                Event::Start(element) => {
                    // Entities and notations need a DOCTYPE even where the document has none.
                    self.doc_type(doc_type.take())?;
                    rest = self.start(element, after)?;
                }
                Event::DocType(_) => self.doc_type(doc_type.take())?,
                Event::Notation(_) | Event::UnparsedEntity(_) => continue,
                _ => {
                    rest = self
                        .content(events)
                        .map_err(|error| match self.open.last() {
                            Some(parent) => error.within(excerpt(parent.as_str())),
                            None => error,
                        })?;
                }
            }
            if self.open.is_empty() {
                self.raw("\n")?;
            }
        }
        Ok(())
    }

    /// Writes the first of `events`, or a script's whole source, and returns those that are left.
    fn content(&mut self, events: &'a [Event]) -> Result<&'a [Event]> {
        let is_source = script::is_character_data(&events[0])
            && self
                .open
                .last()
                .is_some_and(|parent| self.scope.holds_source(parent));
        if !is_source {
            return self.item(&events[0]).map(|()| &events[1..]);
        }
        let len = events
            .iter()
            .take_while(|event| script::is_character_data(event))
            .count();
        let (run, rest) = events.split_at(len);
        match script::as_one_section(run)? {
            Some(source) => self.section(&source)?,
            None => run.iter().try_for_each(|event| match event {
                Event::CData(source) => self.section(source),
                blank => self.item(blank),
            })?,
        }
        Ok(rest)
    }

    fn item(&mut self, event: &Event) -> Result<()> {
        match event {
            Event::Text(value) => self.value(value, None, escape_in_text),
            Event::CData(text) => self.cdata(text),
            Event::Comment(text) => {
                syntax::check_comment(text).map_err(Error::unrepresentable)?;
                self.token(Token::Comment(BytesText::from_escaped(allowed(text)?)))
            }
            Event::Instruction { content, .. } if content.contains("?>") => Err(
                Error::unrepresentable("a processing instruction in XML cannot hold `?>`"),
            ),
            Event::Instruction { target, content } => {
                let space = if content.is_empty() { "" } else { " " };
                self.token(Token::PI(BytesPI::new(
                    [target, space, allowed(content)?].concat(),
                )))
            }
            Event::EntityReference(entity) => self.raw(&format!("&{};", entity.name)),
            _ => {
                self.scope.leave();
                let name = self.open.pop().expect("a document's tags are balanced");
                self.token(Token::End(BytesEnd::new(name.as_str())))
            }
        }
    }

    /// Writes a start tag, and returns the events `after` it, less its end if the tag closes itself.
    ///
    /// It goes piece by piece, as quick-xml would hold the whole tag, arrays and all, in memory.
    fn start(&mut self, element: &'a Element, after: &'a [Event]) -> Result<&'a [Event]> {
        let fields = self.scope.enter(element);
        self.raw("<")?;
        self.raw(element.name.as_str())?;
        for namespace in &element.namespaces {
            let colon = if namespace.prefix.is_empty() { "" } else { ":" };
            let name = ["xmlns", colon, &namespace.prefix].concat();
            self.attribute(&name, &Value::Text(namespace.uri.clone()), None)?;
        }
        for attribute in &element.attributes {
            let name = attribute.name.as_str();
            self.attribute(name, &attribute.value, fields.get(name))
                .map_err(|error| error.within(element.name.dot(&attribute.name)))?;
        }
        // VTK puts a line end into every element, and assimp refuses one in a `meta`.
        let is_blank = |event: &&Event| matches!(event, Event::Text(text) if text.is_blank());
        let blanks = after.iter().take_while(is_blank).count();
        if let [Event::End, rest @ ..] = &after[blanks..]
            && (blanks == 0 || self.scope.must_be_empty(element))
        {
            self.scope.leave();
            return self.raw("/>").map(|()| rest);
        }
        self.open.push(&element.name);
        self.raw(">").map(|()| after)
    }

    fn attribute(
        &mut self,
        name: &str,
        value: &Value,
        field_type: Option<FieldType>,
    ) -> Result<()> {
        // X3D's custom keeps the double quotes of an MFString readable.
        let has_quotes = value.as_str().is_some_and(|text| text.contains('"'));
        let quote = if has_quotes { "'" } else { "\"" };
        [" ", name, "=", quote]
            .into_iter()
            .try_for_each(|part| self.raw(part))?;
        self.value(value, field_type, |byte| {
            escape_in_attribute(byte, has_quotes)
        })?;
        self.raw(quote)
    }

    fn value(
        &mut self,
        value: &Value,
        field_type: Option<FieldType>,
        escape: impl Fn(u8) -> Option<&'static str>,
    ) -> Result<()> {
        let text = match value {
            Value::Array(array) => {
                return print::in_pieces(array, field_type, |piece| self.raw(piece));
            }
            Value::Text(text) => allowed(text)?,
        };
        let mut written = 0;
        for (at, byte) in text.bytes().enumerate() {
            if let Some(reference) = escape(byte) {
                self.raw(&text[written..at])?;
                self.raw(reference)?;
                written = at + 1;
            }
        }
        self.raw(&text[written..])
    }

    /// Keeps carriage returns, which a reader turns into line feeds if they stand in a section.
    fn cdata(&mut self, text: &str) -> Result<()> {
        for (index, line) in text.split('\r').enumerate() {
            if index > 0 {
                self.raw("&#13;")?;
            }
            self.section(line)?;
        }
        Ok(())
    }

    /// One CDATA section. It is interrupted only where `text` has `]]>`, which would end it.
    fn section(&mut self, text: &str) -> Result<()> {
        BytesCData::escaped(allowed(text)?).try_for_each(|part| self.token(Token::CData(part)))
    }

    fn doc_type(&mut self, text: Option<String>) -> Result<()> {
        let token = text.map(|text| Token::DocType(BytesText::from_escaped(text)));
        token.map_or(Ok(()), |token| self.token(token))
    }

    fn token(&mut self, token: Token<'_>) -> Result<()> {
        Ok(self.out.write_event(token)?)
    }

    fn raw(&mut self, text: &str) -> Result<()> {
        Ok(self.out.get_mut().write_all(text.as_bytes())?)
    }
}

fn escape_in_text(byte: u8) -> Option<&'static str> {
    match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        b'\r' => Some("&#13;"),
        _ => None,
    }
}

fn escape_in_attribute(byte: u8, in_apostrophes: bool) -> Option<&'static str> {
    match byte {
        b'\t' => Some("&#9;"),
        b'\n' => Some("&#10;"),
        b'\'' if in_apostrophes => Some("&apos;"),
        _ => escape_in_text(byte),
    }
}
