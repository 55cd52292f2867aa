//! What the tests of whole documents share.

// Each test file uses its own part of this.
#![allow(dead_code)]

use x3d_fi_encoders::{
    Dialect, DiffOptions, Document, ReadOptions, Value, WriteOptions, decode, diff, encode_with,
    xml,
};

pub(crate) const DIALECTS: [Dialect; 3] = [Dialect::Portable, Dialect::Vtk, Dialect::Standard];

pub(crate) fn sample(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/x3d/samples");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

#[track_caller]
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Document {
    decode(bytes.as_ref()).unwrap()
}

/// The message with which `bytes` is refused.
#[track_caller]
pub(crate) fn refusal(bytes: impl AsRef<[u8]>) -> String {
    decode(bytes.as_ref()).unwrap_err().to_string()
}

/// The document's XML, without its declaration.
#[track_caller]
pub(crate) fn text(document: &Document) -> String {
    let text = xml::encode(document).unwrap();
    text.split_once('\n').unwrap().1.trim_end().into()
}

pub(crate) fn options(dialect: Dialect, tolerance: Option<f64>) -> WriteOptions {
    let mut options = WriteOptions::default();
    (options.dialect, options.tolerance) = (dialect, tolerance);
    options
}

#[track_caller]
pub(crate) fn binary(document: &Document, dialect: Dialect) -> Vec<u8> {
    encode_with(document, &options(dialect, None)).unwrap()
}

pub(crate) fn with_memory(max_memory: u64) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.limits.max_memory = Some(max_memory);
    options
}

pub(crate) fn differences(first: &Document, second: &Document, tolerance: f64) -> Vec<String> {
    let mut options = DiffOptions::default();
    options.tolerance = tolerance;
    diff(first, second, &options)
        .map(|difference| difference.to_string())
        .collect()
}

/// The value of the last attribute called `name`.
#[track_caller]
pub(crate) fn field<'a>(document: &'a Document, name: &str) -> &'a Value {
    document
        .elements()
        .filter_map(|element| element.get(name))
        .last()
        .unwrap()
}

/// Octets from hexadecimal digits, and from text between apostrophes.
pub(crate) fn octets(listing: &str) -> Vec<u8> {
    let parts = listing
        .split('\'')
        .enumerate()
        .map(|(at, part)| match at % 2 {
            0 => hex::decode(part.split_whitespace().collect::<String>()).unwrap(),
            _ => part.into(),
        });
    parts.flatten().collect()
}
