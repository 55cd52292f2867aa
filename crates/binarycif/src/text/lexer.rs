//! Splitting text into tokens. Errors carry byte offsets.

use memchr::{memchr2, memchr2_iter, memchr3_iter, memrchr2};

use super::token::{Keyword, Kind, Value, is_space, starts_line};
use super::window::{plain_words, word_len};
use crate::{Error, ErrorKind, Result};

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

    pub(super) fn is_at_tag(&self) -> bool {
        self.text.as_bytes().get(self.at) == Some(&b'_')
    }

    /// The next token, taken as a bare word, and left in place.
    pub(super) fn peek_word(&self) -> &'t str {
        let rest = &self.text[self.at..];
        &rest[..word_len(rest.as_bytes())]
    }

    /// Takes the next token as a bare word.
    pub(super) fn word(&mut self) -> &'t str {
        let word = self.peek_word();
        self.skip_to_token(self.at + word.len());
        word
    }

    /// Takes values until `out` is full, or the next token is not one. Returns how many.
    pub(super) fn values(&mut self, out: &mut [Value]) -> Result<usize> {
        let (bytes, mut count) = (self.text.as_bytes(), 0);
        while count < out.len() {
            // Quoted values often come in a row, and would each waste a window.
            if !matches!(bytes.get(self.at), Some(b'"' | b'\''))
                && let (found @ 1.., end) = plain_words(bytes, self.at, &mut out[count..])
            {
                self.skip_to_token(end);
                count += found;
            }
            let Some(slot) = out.get_mut(count) else {
                break;
            };
            let Some(value) = self.value()? else { break };
            (*slot, count) = (value, count + 1);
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
                if self.value()?.is_none() {
                    return Ok(());
                }
            }
        }
        self.at = bytes.len();
        Ok(())
    }

    /// Takes the next token if it is a value.
    pub(super) fn value(&mut self) -> Result<Option<Value>> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let (value, end) = match bytes.get(start) {
            None => return Ok(None),
            Some(&quote @ (b'\'' | b'"')) => self.quoted(quote)?,
            Some(b';') if starts_line(bytes, start) => self.text_field()?,
            Some(control @ ..=b' ') => {
                let cause = format!("the control character {control:#04x} is not CIF text");
                return Err(Error::invalid(cause).at_index(start));
            }
            Some(_) => {
                let word = self.peek_word();
                if Keyword::of(word).is_some() {
                    return Ok(None);
                }
                let end = start + word.len();
                (Value::new(bytes, start, end, Kind::Bare), end)
            }
        };
        self.skip_to_token(end);
        Ok(Some(value))
    }

    /// There are no escapes: a quote closes only before white space.
    fn quoted(&self, quote: u8) -> Result<(Value, usize)> {
        let start = self.at + 1;
        let rest = &self.text.as_bytes()[start..];
        for at in memchr3_iter(quote, b'\n', b'\r', rest) {
            if rest[at] != quote {
                return Err(Error::invalid("the quote is not closed on its line").at_index(self.at));
            }
            if rest.get(at + 1).is_none_or(|&next| is_space(next)) {
                let value = Value::new(self.text.as_bytes(), start, start + at, Kind::Quoted);
                return Ok((value, start + at + 1));
            }
        }
        Err(Error::from(ErrorKind::Truncated).at_index(self.at))
    }

    fn text_field(&self) -> Result<(Value, usize)> {
        let start = self.at + 1;
        let rest = &self.text.as_bytes()[start..];
        let last_break = memchr2_iter(b'\n', b'\r', rest)
            .find(|&at| rest.get(at + 1) == Some(&b';'))
            .ok_or_else(|| Error::invalid("the text field is never closed").at_index(self.at))?;
        let end = start + last_break + 2;
        if rest
            .get(last_break + 2)
            .is_some_and(|&next| !is_space(next) && next != b'#')
        {
            return Err(
                Error::invalid("white space must follow the `;` that closes a text field")
                    .at_index(end),
            );
        }
        let is_crlf = rest[..=last_break].ends_with(b"\r\n");
        let last = start + last_break - usize::from(is_crlf);
        let lines = Value::new(self.text.as_bytes(), start, last, Kind::Lines);
        Ok((lines, end))
    }

    /// Moves from `at` past white space and comments.
    #[inline]
    fn skip_to_token(&mut self, mut at: usize) {
        let bytes = self.text.as_bytes();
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
