//! Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark.

use std::borrow::Cow;

use crate::{Budget, Error, ErrorKind, Place, Result};

/// The text of `bytes`, without its byte-order mark. UTF-8 is borrowed.
pub fn decode<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, str>> {
    if let Some(text) = from_utf16(bytes, budget) {
        return text.map(Cow::Owned);
    }
    let bytes = without_utf8_mark(bytes);
    simdutf8::compat::from_utf8(bytes)
        .map(Cow::Borrowed)
        .map_err(|fault| {
            Error::at(
                ErrorKind::Invalid("the text is not valid UTF-8; save it as UTF-8"),
                Place::in_text(bytes, fault.valid_up_to()),
            )
        })
}

/// Like [`decode`], but what is not UTF-16 is passed on without being validated.
pub fn utf16_to_utf8_if_needed<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, [u8]>> {
    match from_utf16(bytes, budget) {
        Some(text) => Ok(Cow::Owned(text?.into_bytes())),
        None => Ok(Cow::Borrowed(without_utf8_mark(bytes))),
    }
}

/// The text of a file's first bytes, for recognizing it. What does not decode becomes U+FFFD.
pub fn decode_head(head: &[u8]) -> Cow<'_, str> {
    match utf16_chars(head) {
        Some(chars) => chars
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect(),
        None => {
            let head = without_utf8_mark(head);
            str::from_utf8(head).map_or_else(|_| String::from_utf8_lossy(head), Cow::Borrowed)
        }
    }
}

/// The character of a byte in Windows-1252, as browsers read it. That is Latin-1, but for 27 bytes.
pub fn windows_1252(byte: u8) -> char {
    const FROM_0X80: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž',
        '\u{8f}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}',
        'ž', 'Ÿ',
    ];
    let special = FROM_0X80.get(usize::from(byte.wrapping_sub(0x80)));
    special.copied().unwrap_or(byte.into())
}

fn without_utf8_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)
}

/// The characters of `bytes` if it is UTF-16, each `None` where it is broken.
fn utf16_chars(bytes: &[u8]) -> Option<impl Iterator<Item = Option<char>> + '_> {
    // Without a mark, the zero halves of two leading ASCII characters tell the byte order.
    let (body, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, body @ ..] => (body, u16::from_le_bytes),
        [0xfe, 0xff, body @ ..] => (body, u16::from_be_bytes),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => (bytes, u16::from_le_bytes),
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => (bytes, u16::from_be_bytes),
        _ => return None,
    };
    let (pairs, odd_byte) = body.as_chunks();
    let chars = char::decode_utf16(pairs.iter().map(move |&pair| unit(pair)));
    Some(chars.map(|c| c.ok()).chain(odd_byte.iter().map(|_| None)))
}

fn from_utf16(bytes: &[u8], budget: &Budget) -> Option<Result<String>> {
    utf16_chars(bytes).map(|chars| {
        let mut utf8 = budget.vec(bytes.len() / 2)?;
        for c in chars {
            let Some(c) = c else {
                let kind = ErrorKind::Invalid("the text is not valid UTF-16");
                return Err(Error::at(kind, Place::in_text(&utf8, utf8.len())));
            };
            budget.reserve(&mut utf8, c.len_utf8())?;
            utf8.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        }
        Ok(String::from_utf8(utf8).expect("whole characters were appended"))
    })
}
