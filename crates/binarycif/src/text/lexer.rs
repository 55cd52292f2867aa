//! Splitting text into tokens. Errors carry byte offsets.

use memchr::{memchr2, memrchr2};

use super::classes::Scan;
use super::starts::{BareValues, SPARE};
use super::token::{Keyword, is_space, starts_line};
use super::value::Value;
use super::word::{word_and_gap, word_end};
use crate::{Error, Result};

pub(super) struct Lexer<'t> {
    pub(super) text: &'t str,
    /// Between calls, the start of a token or the end of the text.
    pub(super) at: usize,
}

impl<'t> Lexer<'t> {
    /// Starts at the first token.
    pub(super) fn new(text: &'t str) -> Self {
        let mut lexer = Self { text, at: 0 };
        lexer.skip_to_token(0);
        lexer
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    pub(super) fn is_at_tag(&self) -> bool {
        self.text.as_bytes().get(self.at) == Some(&b'_')
    }

    /// The next token, taken as a bare word, and left in place.
    pub(super) fn peek_word(&self) -> &'t str {
        &self.text[self.at..word_end(self.text.as_bytes(), self.at)]
    }

    /// Takes the next token as a bare word.
    #[inline]
    pub(super) fn word(&mut self) -> &'t str {
        let (start, (end, next)) = (self.at, word_and_gap(self.text.as_bytes(), self.at));
        self.skip_to_token(next);
        &self.text[start..end]
    }

    /// Takes values until only the last [`SPARE`] of `starts` are left, or the next token is not
    /// one. Each gets its distance from `base`. Returns how many.
    pub(super) fn values(&mut self, base: usize, starts: &mut [u32]) -> Result<usize> {
        let (text, wanted, mut count) = (self.text.as_bytes(), starts.len() - SPARE, 0);
        while count < wanted {
            let (at, out) = (self.at, &mut starts[count..]);
            // Quoted values often come in a row, and would each waste a window.
            if !matches!(text.get(at), Some(b'"' | b'\'')) {
                let (found, next) = BareValues {
                    text,
                    at,
                    base,
                    out,
                }
                .run();
                self.skip_to_token(next);
                count += found;
            }
            let start = self.at;
            if count == wanted || !self.skip_value()? {
                break;
            }
            if u32::try_from(self.at - base).is_err() {
                return Err(Error::unsupported("a few rows take gigabytes").at_index(start));
            }
            (starts[count], count) = ((start - base) as u32, count + 1);
        }
        Ok(count)
    }

    /// Moves to the first token of a later line.
    pub(super) fn skip_line(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        self.skip_to_token(self.at + memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    }

    /// Steps over all values up to the next token that is not one.
    ///
    /// Every such token has an underscore, and only a `;` can open something that outlasts its line.
    /// So lines without either are passed unread.
    pub(super) fn skip_values(&mut self) -> Result<()> {
        let bytes = self.text.as_bytes();
        while let Some(len) = memchr2(b'_', b';', &bytes[self.at..]) {
            let mark = self.at + len;
            if let Some(len) = memrchr2(b'\n', b'\r', &bytes[self.at..mark]) {
                self.skip_to_token(self.at + len);
            }
            while self.at <= mark {
                if !self.skip_value()? {
                    return Ok(());
                }
            }
        }
        self.at = bytes.len();
        Ok(())
    }

    /// Steps over the next token if it is a value, and tells whether it was.
    #[inline]
    pub(super) fn skip_value(&mut self) -> Result<bool> {
        let (text, start) = (self.text.as_bytes(), self.at);
        let next = match text.get(start) {
            None => return Ok(false),
            Some(b'\'' | b'"') => Value::at(text, start)?.end,
            Some(b';') if starts_line(text, start) => Value::at(text, start)?.end,
            Some(&control @ ..=b' ') => return Err(not_text(control).at_index(start)),
            Some(_) => {
                let (end, next) = word_and_gap(text, start);
                if Keyword::of(&text[start..end]).is_some() {
                    return Ok(false);
                }
                next
            }
        };
        self.skip_to_token(next);
        Ok(true)
    }

    /// Moves from `at`, which must lie between tokens, past white space and comments.
    #[inline]
    pub(super) fn skip_to_token(&mut self, mut at: usize) {
        let bytes = self.text.as_bytes();
        while let Some(&byte @ ..=b'#') = bytes.get(at) {
            match (byte, &bytes[at + 1..]) {
                // The PDB's files have such a line after each category.
                (b'#', [b' ', b'\n', ..]) => at += 3,
                (b'#', rest) => at += 1 + memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                _ if is_space(byte) => at += 1,
                _ => break,
            }
        }
        self.at = at;
    }
}

#[cold]
fn not_text(control: u8) -> Error {
    Error::invalid(format!(
        "the control character {control:#04x} is not CIF text"
    ))
}
