//! Files written as JSON or as a few cells, and conversions in one call.

// Each test file uses its own part of this.
#![allow(dead_code)]

use std::path::Path;

use binarycif::{File, Format, Numbers, WriteOptions};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

pub(crate) fn fixture(path: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/binarycif");
    std::fs::read(folder.join(path)).unwrap()
}

pub(crate) fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn try_text(file: &File<'_>) -> binarycif::Result<String> {
    let mut options = WriteOptions::default();
    options.format = Format::Text;
    binarycif::encode_with(file, &options).map(|text| String::from_utf8(text).unwrap())
}

/// Text or binary as BinaryCIF.
pub(crate) fn to_binary(bytes: impl AsRef<[u8]>, numbers: Numbers) -> Vec<u8> {
    let mut options = WriteOptions::default();
    options.numbers = numbers;
    binarycif::encode_with(&binarycif::decode(bytes.as_ref()).unwrap(), &options).unwrap()
}

/// Text or binary as text by way of BinaryCIF, without the spaces that end its lines.
pub(crate) fn round_trip(bytes: impl AsRef<[u8]>) -> String {
    let text = try_text(&binarycif::decode(&to_binary(bytes, Numbers::Exact)).unwrap()).unwrap();
    text.replace(" \n", "\n")
}

/// The message of a file that does not read, or does not decode.
#[track_caller]
pub(crate) fn error(bytes: impl AsRef<[u8]>) -> String {
    binarycif::decode(bytes.as_ref())
        .and_then(|file| file.check())
        .unwrap_err()
        .to_string()
}

/// Text with the one column `_t.v`.
pub(crate) fn text_column(cells: &str) -> String {
    format!("data_X\nloop_\n_t.v\n{cells}\n")
}

/// The cells of a column, as they are spelled. Masked ones are empty.
pub(crate) fn cells(bytes: impl AsRef<[u8]>, tag: &str) -> Vec<String> {
    let file = binarycif::decode(bytes.as_ref()).unwrap();
    file.column(tag)
        .unwrap()
        .to_strings()
        .unwrap()
        .iter()
        .map(String::from)
        .collect()
}

/// The chain of the column `_t.v`.
pub(crate) fn chain(binary: &[u8]) -> String {
    let file = binarycif::decode(binary).unwrap();
    file.column("_t.v")
        .unwrap()
        .encoded_data()
        .unwrap()
        .to_string()
}

pub(crate) fn byte_array(code: u8) -> Value {
    json!({ "kind": "ByteArray", "type": code })
}

/// Int32 values, as [`msgpack`] takes binary data.
pub(crate) fn int32s(values: &[i32]) -> String {
    format!(
        "0x{}",
        hex::encode(Vec::from_iter(
            values.iter().flat_map(|value| value.to_le_bytes())
        ))
    )
}

/// A StringArray whose offsets are Uint8 and whose indices are Int8.
pub(crate) fn string_array(string_data: &str, offsets: &[u8]) -> Value {
    json!({
        "kind": "StringArray",
        "stringData": string_data,
        "offsets": format!("0x{}", hex::encode(offsets)),
        "offsetEncoding": [byte_array(4)],
        "dataEncoding": [byte_array(1)],
    })
}

/// BinaryCIF with the one column `_t.v`.
pub(crate) fn binary_column(rows: u64, data: &str, encoding: Value, mask: Value) -> Vec<u8> {
    let column =
        json!({ "name": "v", "data": { "data": data, "encoding": encoding }, "mask": mask });
    binary_file(json!([{ "name": "_t", "rowCount": rows, "columns": [column] }]))
}

pub(crate) fn binary_file(categories: Value) -> Vec<u8> {
    msgpack(
        &json!({ "version": "0.3.0", "dataBlocks": [{ "header": "X", "categories": categories }] }),
    )
}

/// JSON as MessagePack. A string of `0x` and hex digits becomes binary data.
pub(crate) fn msgpack(json: &Value) -> Vec<u8> {
    fn convert(json: &Value) -> rmpv::Value {
        match json {
            Value::Null => rmpv::Value::Nil,
            Value::Bool(flag) => (*flag).into(),
            Value::Number(number) => number
                .as_i64()
                .map_or_else(|| number.as_f64().unwrap().into(), Into::into),
            Value::String(text) => match text.strip_prefix("0x") {
                Some(digits) => hex::decode(digits).unwrap().into(),
                None => text.as_str().into(),
            },
            Value::Array(items) => items.iter().map(convert).collect(),
            Value::Object(entries) => rmpv::Value::Map(
                entries
                    .iter()
                    .map(|(key, value)| (key.as_str().into(), convert(value)))
                    .collect(),
            ),
        }
    }
    let mut bytes = Vec::new();
    rmpv::encode::write_value(&mut bytes, &convert(json)).unwrap();
    bytes
}

pub(crate) fn replace(bytes: &[u8], from: &[u8], to: &[u8]) -> Vec<u8> {
    let at = memchr::memmem::find(bytes, from).unwrap();
    [&bytes[..at], to, &bytes[at + from.len()..]].concat()
}
