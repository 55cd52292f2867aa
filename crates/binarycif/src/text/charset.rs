//! The characters of a text file. CIF is ASCII, but real files also come in UTF-8, UTF-16 and Latin-1.

use std::borrow::Cow;

use deltapack_core::{Budget, Place, text};

use super::cut::Cutter;
use crate::Result;

pub(super) const NOT_UTF8: &str = "the text is not UTF-8, so it is read as Windows-1252 (Latin-1)";

/// Whether a file that starts with `head` is UTF-16, with or without a byte-order mark.
pub(crate) fn is_utf16(head: &[u8]) -> bool {
    matches!(
        head,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]
    )
}

pub(super) fn is_declared_unicode(head: &[u8]) -> bool {
    is_utf16(head) || head.starts_with(b"\xef\xbb\xbf")
}

/// The text of `bytes`, and the first place that is not UTF-8, if Latin-1 had to be assumed.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    is_unicode: bool,
    budget: &Budget,
) -> Result<(Cow<'a, str>, Option<Place>)> {
    let error = match text::decode(bytes, budget) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error,
    };
    let Some(place @ Place::Line { .. }) = error.place().filter(|_| !is_unicode) else {
        return Err(error.into());
    };
    // A byte beyond ASCII grows to three at most.
    let len = bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count();
    budget.charge_len(len)?;
    let mut text = deltapack_core::memory::string_with_capacity(len)?;
    // Each block is judged alone, as it may come from a file of its own. But all of a block is read
    // one way, as Latin-1 such as `Å²` happens to be valid UTF-8 too.
    let (mut cutter, mut start) = (Cutter::default(), 0);
    while start < bytes.len() {
        let end = cutter
            .next(bytes, 0)
            .map_or(bytes.len(), |cut| cut.line_start);
        let block = &bytes[start..end];
        match str::from_utf8(block) {
            Ok(valid) => text.push_str(valid),
            Err(_) => text.extend(block.iter().copied().map(text::windows_1252)),
        }
        start = end;
    }
    Ok((text.into(), Some(place)))
}
