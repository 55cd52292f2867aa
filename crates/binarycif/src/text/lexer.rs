//! The tokens of CIF 1.1. Errors carry byte offsets.

use memchr::{memchr2, memchr2_iter, memchr3_iter};

use crate::{Error, ErrorKind, Mask, Result};

/// A data value, without its quotes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value<'t> {
    Masked(Mask),
    Word(&'t str),
    /// From a text field, with its line ends as they were.
    Lines(&'t str),
}

/// What a token is, if it is not a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Tag,
    Data,
    Loop,
    Save,
    /// `global_` and `stop_`, which STAR has and CIF only reserves.
    Reserved,
}

impl Keyword {
    #[inline]
    pub(super) fn of(word: &str) -> Option<Self> {
        let word = word.as_bytes();
        if word.first() == Some(&b'_') {
            return Some(Self::Tag);
        }
        if word.get(4) != Some(&b'_') && word.get(6) != Some(&b'_') {
            return None;
        }
        let is = |keyword: &[u8]| word.eq_ignore_ascii_case(keyword);
        let starts = |keyword: &[u8]| word[..5].eq_ignore_ascii_case(keyword);
        [
            (starts(b"data_"), Self::Data),
            (starts(b"save_"), Self::Save),
            (is(b"loop_"), Self::Loop),
            (is(b"stop_") || is(b"global_"), Self::Reserved),
        ]
        .into_iter()
        .find_map(|(matches, keyword)| matches.then_some(keyword))
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    pub(super) text: &'t str,
    /// Between calls, the start of a token or the end of the text.
    pub(super) at: usize,
}

impl<'t> Lexer<'t> {
    /// Starts at the first token from `at`, which must lie between tokens.
    pub(super) fn new(text: &'t str, at: usize) -> Self {
        let mut lexer = Self { text, at };
        lexer.skip_to_token(at);
        lexer
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// The next token, taken as a bare word, and left in place.
    #[inline]
    pub(super) fn peek_word(&self) -> &'t str {
        let bytes = self.text.as_bytes();
        let mut end = self.at;
        while let Some(eight) = bytes[end..].first_chunk() {
            // The lowest bit that this sets is in the first byte that is a space or below.
            let eight = u64::from_le_bytes(*eight);
            let blanks = eight.wrapping_sub(0x2121_2121_2121_2121) & !eight & 0x8080_8080_8080_8080;
            if blanks != 0 {
                return &self.text[self.at..end + blanks.trailing_zeros() as usize / 8];
            }
            end += 8;
        }
        let tail = bytes[end..].iter().take_while(|&&byte| byte > b' ').count();
        &self.text[self.at..end + tail]
    }

    /// Takes the next token as a bare word.
    pub(super) fn word(&mut self) -> &'t str {
        let word = self.peek_word();
        self.skip_to_token(self.at + word.len());
        word
    }

    /// Takes the next token if it is a value.
    #[inline(always)]
    pub(super) fn value(&mut self) -> Result<Option<Value<'t>>> {
        let word = self.peek_word();
        let value = match word.as_bytes() {
            [b'.'] => Value::Masked(Mask::Inapplicable),
            [b'?'] => Value::Masked(Mask::Unknown),
            [] | [b'\'' | b'"' | b';', ..] => return self.delimited_value(),
            _ if Keyword::of(word).is_some() => return Ok(None),
            _ => Value::Word(word),
        };
        self.skip_to_token(self.at + word.len());
        Ok(Some(value))
    }

    fn delimited_value(&mut self) -> Result<Option<Value<'t>>> {
        let bytes = self.text.as_bytes();
        let (value, end) = match bytes.get(self.at) {
            None => return Ok(None),
            Some(&quote @ (b'\'' | b'"')) => self.quoted(quote)?,
            Some(b';') if matches!(bytes[..self.at], [] | [.., b'\n' | b'\r']) => {
                self.text_field()?
            }
            Some(b';') => return Ok(Some(Value::Word(self.word()))),
            Some(control) => {
                let cause = format!("the control character {control:#04x} is not CIF text");
                return Err(Error::invalid(cause).at(self.at));
            }
        };
        self.skip_to_token(end);
        Ok(Some(value))
    }

    /// There are no escapes: a quote closes only before white space.
    fn quoted(&self, quote: u8) -> Result<(Value<'t>, usize)> {
        let start = self.at + 1;
        let rest = &self.text.as_bytes()[start..];
        for at in memchr3_iter(quote, b'\n', b'\r', rest) {
            if rest[at] != quote {
                return Err(Error::invalid("the quote is not closed on its line").at(self.at));
            }
            if rest.get(at + 1).is_none_or(|&next| is_space(next)) {
                return Ok((Value::Word(&self.text[start..start + at]), start + at + 1));
            }
        }
        Err(Error::from(ErrorKind::Truncated).at(self.at))
    }

    fn text_field(&self) -> Result<(Value<'t>, usize)> {
        let start = self.at + 1;
        let rest = &self.text.as_bytes()[start..];
        let last_break = memchr2_iter(b'\n', b'\r', rest)
            .find(|&at| rest.get(at + 1) == Some(&b';'))
            .ok_or_else(|| Error::invalid("the text field is never closed").at(self.at))?;
        let end = start + last_break + 2;
        if rest
            .get(last_break + 2)
            .is_some_and(|&next| !is_space(next) && next != b'#')
        {
            return Err(
                Error::invalid("white space must follow the `;` that closes a text field").at(end),
            );
        }
        let is_crlf = rest[..=last_break].ends_with(b"\r\n");
        let lines = &self.text[start..start + last_break - usize::from(is_crlf)];
        Ok((Value::Lines(lines), end))
    }

    /// Moves from `at` past white space and comments.
    #[inline(always)]
    fn skip_to_token(&mut self, mut at: usize) {
        let bytes = self.text.as_bytes();
        // Most gaps are a few spaces.
        if let Some(eight) = bytes[at..].first_chunk() {
            at +=
                (u64::from_le_bytes(*eight) ^ 0x2020_2020_2020_2020).trailing_zeros() as usize / 8;
        }
        while let Some(&byte @ ..=b'#') = bytes.get(at) {
            if byte == b'#' {
                at = memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len);
            } else if is_space(byte) {
                at += 1;
            } else {
                break;
            }
        }
        self.at = at;
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
