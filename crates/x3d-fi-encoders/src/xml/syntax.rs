//! XML's characters and its smallest productions.

use std::borrow::Cow;

use crate::error::excerpt;
use crate::{Error, Result};

pub(super) const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// XML 1.0, production 2.
pub(super) fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The first character that XML has no way to hold, with its offset.
pub(super) fn find_forbidden(text: &str) -> Option<(usize, char)> {
    const BLOCK: usize = 512;
    // U+FFFE and U+FFFF start with 0xEF. A block is tested whole, so that the test vectorizes.
    let is_suspect =
        |byte: u8| (byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r')) | (byte == 0xef);
    let blocks = (0..).step_by(BLOCK).zip(text.as_bytes().chunks(BLOCK));
    blocks
        .filter(|(_, block)| {
            block
                .iter()
                .fold(false, |any, &byte| any | is_suspect(byte))
        })
        .flat_map(|(start, block)| (start..).zip(block))
        .filter(|&(_, &byte)| is_suspect(byte))
        .filter_map(|(at, _)| Some((at, text[at..].chars().next()?)))
        .find(|&(_, c)| !is_allowed(c))
}

pub(super) fn forbidden(c: char) -> String {
    format!("XML cannot hold the character U+{:04X}", u32::from(c))
}

/// Turns CRLF and CR into LF.
pub(crate) fn normalize_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// The character that `&name;` stands for, unless it refers to a declared entity.
pub(super) fn character_reference(name: &str) -> Result<Option<char>> {
    let Some(number) = name.strip_prefix('#') else {
        return Ok(quick_xml::escape::resolve_xml_entity(name).and_then(|text| text.chars().next()));
    };
    let (digits, radix) = number
        .strip_prefix('x')
        .map_or((number, 10), |hex| (hex, 16));
    let code = u32::from_str_radix(digits, radix)
        .ok()
        .filter(|_| !digits.starts_with('+'));
    match code.and_then(char::from_u32).filter(|&c| is_allowed(c)) {
        None => Err(Error::invalid(format!(
            "`&{};` is not a character of XML",
            excerpt(name)
        ))),
        c => Ok(c),
    }
}

/// Splits what follows an ampersand into the name of the reference and the rest.
pub(super) fn split_reference(text: &str) -> Result<(&str, &str)> {
    let end = text.find(|c| !crate::document::is_name_char(c) && c != '#');
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    match rest.strip_prefix(';') {
        Some(rest) => Ok((name, rest)),
        None => Err(bare_ampersand()),
    }
}

pub(super) fn bare_ampersand() -> Error {
    Error::invalid("`&` starts no reference; write `&amp;`")
}

/// XML 1.0, production 15.
pub(super) fn check_comment(text: &str) -> std::result::Result<(), &'static str> {
    if text.contains("--") || text.ends_with('-') {
        return Err("a comment in XML cannot hold `--` or end in `-`");
    }
    Ok(())
}

/// Splits a leading quoted string, without its quotes, from the rest.
pub(super) fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.bytes().next().filter(|byte| b"\"'".contains(byte))?;
    let end = 1 + memchr::memchr(quote, &text.as_bytes()[1..])?;
    Some((&text[1..end], &text[end + 1..]))
}

/// An attribute as it is written.
pub(super) struct RawAttribute<'a> {
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    /// Whether the value is free of `&` and `<`.
    pub(super) is_plain: bool,
}

/// The attributes in what follows a tag's name.
///
/// quick-xml's own iterator looks for the closing quote a byte at a time, which is slow on values
/// of many megabytes, and lets attributes touch.
pub(super) struct Attributes<'a>(pub(super) &'a str);

impl<'a> Iterator for Attributes<'a> {
    type Item = Result<RawAttribute<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let text = std::mem::take(&mut self.0);
        let trimmed = text.trim_ascii_start();
        if trimmed.is_empty() {
            return None;
        }
        let Some((attribute, rest)) =
            split_attribute(trimmed).filter(|_| trimmed.len() < text.len())
        else {
            let cause = format!(
                "expected a space and name=\"value\", found `{}`",
                excerpt(trimmed)
            );
            return Some(Err(Error::invalid(cause)));
        };
        self.0 = rest;
        Some(Ok(attribute))
    }
}

fn split_attribute(text: &str) -> Option<(RawAttribute<'_>, &str)> {
    let equals = text.bytes().position(|byte| byte == b'=')?;
    let (name, quoted) = (
        text[..equals].trim_ascii_end(),
        text[equals + 1..].trim_ascii_start(),
    );
    let (quote, inside) = (quoted.bytes().next()?, quoted.strip_prefix(['"', '\''])?);
    // For a plain value, one pass finds both that it is plain and where it ends.
    let stop = memchr::memchr3(quote, b'&', b'<', inside.as_bytes())?;
    let is_plain = inside.as_bytes()[stop] == quote;
    let (value, rest) = if is_plain {
        (&inside[..stop], &inside[stop + 1..])
    } else {
        split_quoted(quoted)?
    };
    Some((
        RawAttribute {
            name,
            value,
            is_plain,
        },
        rest,
    ))
}

/// XML 1.0, production 23. `text` is what lies between `<?xml` and `?>`.
pub(super) fn check_declaration(text: &str) -> Result<()> {
    let is_word = |value: &str| {
        !value.is_empty()
            && value
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "._-:".contains(c))
    };
    let mut attributes = Attributes(text).peekable();
    let mut take = |name: &str, is_valid: &dyn Fn(&str) -> bool| {
        let found = attributes
            .next_if(|next| matches!(next, Ok(next) if next.name == name && is_valid(next.value)));
        found.is_some()
    };
    let has_version = take("version", &is_word);
    take("encoding", &is_word);
    take("standalone", &|value| matches!(value, "yes" | "no"));
    if has_version && attributes.next().is_none() {
        return Ok(());
    }
    Err(Error::invalid(
        "the XML declaration takes `version`, then `encoding` and `standalone` if wanted, and nothing else",
    ))
}

/// XML 1.0, production 13.
pub(super) fn is_public_id(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c))
}

/// `text`, if it can be written.
pub(super) fn allowed(text: &str) -> Result<&str> {
    match find_forbidden(text) {
        Some((_, c)) => Err(Error::unrepresentable(forbidden(c))),
        None => Ok(text),
    }
}
