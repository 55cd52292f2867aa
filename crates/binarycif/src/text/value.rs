//! The extent of one data value. Errors carry byte offsets.

use std::ops::Range;

use memchr::{memchr2_iter, memchr3_iter};

use super::token::{is_space, starts_line};
use super::word::word_end;
use crate::{Error, ErrorKind, Mask, Result};

#[derive(Clone, Copy)]
pub(super) struct Value<'t> {
    /// Without its quotes.
    pub(super) bytes: &'t [u8],
    pub(super) kind: Kind,
    /// Where its token ends in the text.
    pub(super) end: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    /// A text field, with its line ends as they were.
    Lines,
}

impl<'t> Value<'t> {
    /// The token at `start`, taken as a value.
    #[inline]
    pub(super) fn at(text: &'t [u8], start: usize) -> Result<Self> {
        match text[start] {
            b'\'' | b'"' => quoted(text, start),
            b';' if starts_line(text, start) => text_field(text, start),
            _ => Ok(Self::bare(text, start..word_end(text, start))),
        }
    }

    #[inline]
    pub(super) fn bare(text: &'t [u8], word: Range<usize>) -> Self {
        Self {
            end: word.end,
            bytes: &text[word],
            kind: Kind::Bare,
        }
    }

    #[inline]
    pub(super) fn mask(self) -> Mask {
        match (self.kind, self.bytes) {
            (Kind::Bare, b".") => Mask::Inapplicable,
            (Kind::Bare, b"?") => Mask::Unknown,
            _ => Mask::Present,
        }
    }
}

/// There are no escapes: a quote closes only before white space.
fn quoted(text: &[u8], start: usize) -> Result<Value<'_>> {
    let (quote, rest) = (text[start], &text[start + 1..]);
    for at in memchr3_iter(quote, b'\n', b'\r', rest) {
        if rest[at] != quote {
            return Err(Error::invalid("the quote is not closed on its line").at_index(start));
        }
        if rest.get(at + 1).is_none_or(|&next| is_space(next)) {
            return Ok(Value {
                bytes: &rest[..at],
                kind: Kind::Quoted,
                end: start + at + 2,
            });
        }
    }
    Err(Error::from(ErrorKind::Truncated).at_index(start))
}

fn text_field(text: &[u8], start: usize) -> Result<Value<'_>> {
    let rest = &text[start + 1..];
    let last_break = memchr2_iter(b'\n', b'\r', rest)
        .find(|&at| rest.get(at + 1) == Some(&b';'))
        .ok_or_else(|| Error::invalid("the text field is never closed").at_index(start))?;
    let end = start + last_break + 3;
    if (text.get(end)).is_some_and(|&next| !is_space(next) && next != b'#') {
        let cause = "white space must follow the `;` that closes a text field";
        return Err(Error::invalid(cause).at_index(end));
    }
    let is_crlf = rest[..=last_break].ends_with(b"\r\n");
    Ok(Value {
        bytes: &rest[..last_break - usize::from(is_crlf)],
        kind: Kind::Lines,
        end,
    })
}
