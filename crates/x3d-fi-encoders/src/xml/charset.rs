//! From the bytes of an XML file to its characters.

use std::borrow::Cow;

use deltapack_core::Budget;
use encoding_rs::{Encoding, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::legacy;
use super::syntax::Attributes;
use crate::error::excerpt;
use crate::{Error, Place, Result};

// `encoding_rs` follows browsers, which read ASCII and some ISO 8859 sets as the Windows code pages
// that extend them, and lack some of IANA's names. XML takes each name at its word.

/// The names of ASCII.
const ASCII: [&str; 11] = [
    "us-ascii",
    "ascii",
    "us",
    "csascii",
    "iso646-us",
    "iso-ir-6",
    "ibm367",
    "cp367",
    "ansi_x3.4-1968",
    "ansi_x3.4-1986",
    "iso_646.irv:1991",
];

/// Names of ISO 8859-1 that browsers lack.
const MORE_LATIN_1: [&str; 4] = ["latin-1", "latin_1", "iso8859_1", "8859_1"];

/// The code pages that stand in for an ISO 8859 set, each with what its own names have in them.
const CODE_PAGES: [(&Encoding, &str); 3] = [
    (WINDOWS_1252, "1252"),
    (WINDOWS_1254, "1254"),
    (WINDOWS_874, "874"),
];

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
    let is_one_of = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(label));
    if is_one_of(&ASCII) {
        return match bytes.iter().position(|byte| !byte.is_ascii()) {
            Some(at) => Err(not_as_declared("US-ASCII", Place::in_text(bytes, at))),
            None => decode_unicode(bytes, budget),
        };
    }
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .map(Encoding::output_encoding)
        .or(is_one_of(&MORE_LATIN_1).then_some(WINDOWS_1252));
    let is_stand_in = CODE_PAGES
        .iter()
        .any(|&(page, number)| encoding == Some(page) && !label.contains(number));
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
        Some(page) if is_stand_in => decode_iso_8859(bytes, page, budget).map(Cow::Owned),
        Some(encoding) => decode_legacy(bytes, encoding, budget).map(Cow::Owned),
    }
}

fn decode_legacy(bytes: &[u8], encoding: &'static Encoding, budget: &Budget) -> Result<String> {
    match legacy::decode(bytes, encoding, budget)? {
        Ok(text) => Ok(text),
        Err(text) => Err(not_as_declared(
            encoding.name(),
            Place::in_text(text.as_bytes(), text.len()),
        )),
    }
}

/// Like the code `page`, but the bytes 0x80 to 0x9F are the control characters of those numbers.
fn decode_iso_8859(bytes: &[u8], page: &'static Encoding, budget: &Budget) -> Result<String> {
    // Each byte gives one character, so the two can be walked side by side.
    let by_page = decode_legacy(bytes, page, budget)?;
    let mut text = legacy::string(by_page.len(), budget)?;
    text.extend(
        bytes
            .iter()
            .zip(by_page.chars())
            .map(|(&byte, c)| match byte {
                0x80..=0x9f => char::from(byte),
                _ => c,
            }),
    );
    budget.release(by_page.into_bytes());
    Ok(text)
}

fn not_as_declared(encoding: &str, place: Place) -> Error {
    Error::invalid(format!(
        "the text is not valid {encoding}, which it declares"
    ))
    .at(place)
}
