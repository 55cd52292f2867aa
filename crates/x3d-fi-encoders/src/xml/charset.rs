//! From the bytes of an XML file to its characters.

use std::borrow::Cow;

use deltapack_core::Budget;
use encoding_rs::{DecoderResult, Encoding};

use super::syntax::Attributes;
use crate::error::excerpt;
use crate::{Error, Place, Result};

/// The labels of ISO 8859-1. `encoding_rs` follows browsers, which read them as windows-1252.
const LATIN_1: [&str; 5] = ["iso-8859-1", "iso8859-1", "iso_8859-1", "latin1", "l1"];

/// Decodes `bytes` as their byte-order mark says, else as they declare, else as UTF-8.
pub(super) fn decode<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, str>> {
    match declared_encoding(bytes) {
        Some(label) => decode_declared(bytes, label, budget),
        None => decode_unicode(bytes, budget),
    }
}

/// The encoding named by a declaration that is in ASCII and follows no byte-order mark.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let content = str::from_utf8(&rest[..memchr::memmem::find(rest, b"?>")?]).ok()?;
    let mut attributes = Attributes(content).map_while(Result::ok);
    Some(
        attributes
            .find(|attribute| attribute.name == "encoding")?
            .value,
    )
}

fn decode_unicode<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, str>> {
    deltapack_core::text::decode(bytes, budget).map_err(|error| Error::from(error).within("XML"))
}

fn decode_declared<'a>(bytes: &'a [u8], label: &str, budget: &Budget) -> Result<Cow<'a, str>> {
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    let encoding =
        Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding);
    let is_latin_1 = LATIN_1
        .iter()
        .any(|known| known.eq_ignore_ascii_case(label));
    match encoding {
        None => {
            let cause = format!("the encoding `{}` is not supported", excerpt(label));
            Err(Error::unsupported(cause).at(Place::in_text(bytes, 0)))
        }
        Some(encoding)
            if encoding == encoding_rs::UTF_8
                || (encoding.is_ascii_compatible() && bytes.is_ascii()) =>
        {
            decode_unicode(bytes, budget)
        }
        Some(_) if is_latin_1 => {
            let mut text = string(2 * bytes.len(), budget)?;
            text.extend(bytes.iter().copied().map(char::from));
            Ok(text.into())
        }
        Some(encoding) => decode_legacy(bytes, encoding, budget).map(Cow::Owned),
    }
}

fn decode_legacy(bytes: &[u8], encoding: &'static Encoding, budget: &Budget) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = string(room.unwrap_or(usize::MAX), budget)?;
    match decoder
        .decode_to_string_without_replacement(bytes, &mut text, true)
        .0
    {
        DecoderResult::InputEmpty => Ok(text),
        _ => {
            let cause = format!(
                "the text is not valid {}, which it declares",
                encoding.name()
            );
            Err(Error::invalid(cause).at(Place::in_text(text.as_bytes(), text.len())))
        }
    }
}

fn string(capacity: usize, budget: &Budget) -> Result<String> {
    Ok(String::from_utf8(budget.vec(capacity)?).expect("the vector is empty"))
}
