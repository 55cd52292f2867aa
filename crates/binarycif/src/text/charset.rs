//! The characters of a text file. CIF is ASCII, but real files also come in UTF-8, UTF-16 and Latin-1.

use std::borrow::Cow;

use deltapack_core::{Budget, Place, memory, text};
use encoding_rs::WINDOWS_1252;

use crate::Result;

/// The text of `bytes`, and a warning if its character set is a guess.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    budget: &Budget,
) -> Result<(Cow<'a, str>, Option<String>)> {
    let error = match text::decode(bytes, budget) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error,
    };
    // A byte-order mark or a zero byte says that the text is Unicode, and so is broken.
    let is_unicode = encoding_rs::Encoding::for_bom(bytes).is_some()
        || bytes.iter().take(2).any(|&byte| byte == 0);
    let Some(place @ Place::Line { .. }) = error.place().filter(|_| !is_unicode) else {
        return Err(error.into());
    };
    // All of the file is read this way, as Latin-1 such as `Å²` happens to be valid UTF-8 too. A
    // byte beyond ASCII grows to three at most, and the decoder wants room for one more.
    let len = bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count() + 4;
    budget.charge_len(len)?;
    let mut text = memory::string_with_capacity(len)?;
    let mut decoder = WINDOWS_1252.new_decoder_without_bom_handling();
    let (_, read, _) = decoder.decode_to_string(bytes, &mut text, true);
    debug_assert_eq!(read, bytes.len());
    let warning =
        format!("at {place}: the text is not UTF-8, so it is read as Windows-1252 (Latin-1)");
    Ok((text.into(), Some(warning)))
}
