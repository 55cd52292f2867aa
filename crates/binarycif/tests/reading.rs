//! Reading BinaryCIF: what real writers do, what none should, and the limits.

mod common;

use binarycif::{ErrorKind, Format, ReadOptions, Values};
use common::*;
use insta::assert_snapshot;
use serde_json::{Value, json};

fn unmasked(rows: u64, data: &str, encoding: Value) -> Vec<u8> {
    binary_column(rows, data, encoding, Value::Null)
}

fn runs(size: u64) -> Value {
    json!({ "kind": "RunLength", "srcType": 3, "srcSize": size })
}

fn packing(size: u64) -> Value {
    json!({ "kind": "IntegerPacking", "byteCount": 1, "isUnsigned": false, "srcSize": size })
}

#[test]
fn parsing_borrows_and_decodes_nothing() {
    let bytes = unmasked(5, "0x0102", json!([byte_array(4)]));
    let file = binarycif::decode(&bytes).unwrap();
    let column = file
        .block("x")
        .unwrap()
        .category("T")
        .unwrap()
        .column("V")
        .unwrap();
    assert!(
        bytes
            .as_ptr_range()
            .contains(&column.encoded_data().unwrap().bytes().as_ptr())
    );
    assert_eq!(column.decode().unwrap_err().context(), "_t.v");
}

#[test]
fn keys_as_bin_and_in_any_order() {
    let bytes = fixture("samples/bin-keys.bcif");
    assert_eq!(binarycif::sniff(&bytes), Some(Format::Binary));
    assert_eq!(binarycif::decode(&bytes).unwrap().version(), Some("0.19"));
    assert_eq!(cells(bytes, "_t.v"), ["a", "", "bc"]);
}

#[test]
fn unknown_keys_and_no_mask_key() {
    let data =
        json!({ "data": "0x07", "encoding": [{ "type": 4, "kind": "ByteArray", "x": [1] }] });
    let category = json!({ "x": {}, "name": "t", "rowCount": 1.0, "columns": [{ "name": "v", "data": data }] });
    assert_eq!(cells(binary_file(json!([category])), "_t.v"), ["7"]);
}

#[test]
fn all_three_units_of_string_offsets() {
    for tag in ["_t.code_points", "_t.utf16", "_t.bytes"] {
        assert_eq!(
            cells(fixture("samples/offset-units.bcif"), tag),
            ["x🧬", "y"]
        );
    }
    let rewritten = to_binary(fixture("samples/offset-units.bcif"), Default::default());
    assert_eq!(
        memchr::memmem::find_iter(&rewritten, b"offsets\xc4\x0c\0\0\0\0\x01\0\0\0\x03\0\0\0")
            .count(),
        3
    );
}

#[test]
fn surrogates_as_molstar_writes_them() {
    let bytes = unmasked(2, "0x0001", json!([string_array("x######y", &[0, 3, 4])]));
    assert_eq!(
        cells(
            replace(&bytes, b"######", b"\xed\xa0\xbe\xed\xb7\xac"),
            "_t.v"
        ),
        ["x🧬", "y"]
    );
    assert!(
        error(replace(&bytes, b"###", b"\xed\xa0\xbe"))
            .ends_with("`stringData` is not a UTF-8 string")
    );
}

#[test]
fn anything_may_lie_under_a_mask() {
    let mask = json!({ "data": "0x0002", "encoding": [byte_array(1)] });
    assert_eq!(
        cells(
            binary_column(
                2,
                "0x0063",
                json!([string_array("a", &[0, 1])]),
                mask.clone()
            ),
            "_t.v"
        ),
        ["a", ""]
    );
    let rewritten = to_binary(
        binary_column(2, "0x0563", json!([byte_array(4)]), mask),
        Default::default(),
    );
    let file = binarycif::decode(&rewritten).unwrap();
    assert_eq!(
        file.column("_t.v").unwrap().encoded_data().unwrap().bytes(),
        [5, 0]
    );
}

#[test]
fn sums_wrap_in_their_type() {
    let delta = json!({ "kind": "Delta", "origin": 5, "srcType": 4 });
    assert_eq!(
        cells(unmasked(2, "0x00fe", json!([delta, byte_array(4)])), "_t.v"),
        ["5", "3"]
    );
    let delta = json!({ "kind": "Delta", "origin": u32::MAX, "srcType": 6 });
    assert_eq!(
        cells(
            unmasked(2, "0x00ff", json!([delta, packing(2), byte_array(1)])),
            "_t.v"
        ),
        ["4294967295", "4294967294"]
    );
}

#[test]
fn fixed_point_equals_parsing_the_decimal() {
    for (src_type, expected) in [
        (33, Values::Float64(vec![0.009])),
        (32, Values::Float32(vec![0.009])),
    ] {
        let fixed = json!({ "kind": "FixedPoint", "factor": 1000.0, "srcType": src_type });
        for chain in [
            json!([fixed, byte_array(1)]),
            json!([fixed, packing(1), byte_array(1)]),
        ] {
            let bytes = unmasked(1, "0x09", chain);
            assert_eq!(
                binarycif::decode(&bytes)
                    .unwrap()
                    .column("_t.v")
                    .unwrap()
                    .decode()
                    .unwrap()
                    .values,
                expected
            );
        }
    }
}

#[test]
fn density_maps() {
    let bytes = fixture("samples/density.bcif");
    let expected = ["-1", "-0.37007874", "0.25", "1.5"];
    assert_eq!(cells(&bytes, "_volume_data_3d.values"), expected);
    assert_eq!(cells(round_trip(bytes), "_volume_data_3d.values"), expected);
}

#[test]
fn floats_from_any_type() {
    let floats = |cells| {
        let text = text_column(cells);
        binarycif::decode(text.as_bytes())
            .unwrap()
            .column("_t.v")
            .unwrap()
            .to_f64()
    };
    assert_eq!(
        format!("{:?}", floats("0070 1.2(3) ? 1e3").unwrap()),
        "[70.0, 1.2, NaN, 1000.0]"
    );
    assert_eq!(format!("{:?}", floats("1 .").unwrap()), "[1.0, NaN]");
    assert_eq!(format!("{:?}", floats("1 nan").unwrap()), "[1.0, NaN]");
    assert_eq!(
        floats("1 n/a").unwrap_err().to_string(),
        "v: row 2 holds `n/a`, which is not a number"
    );
}

#[test]
fn errors_name_the_column_and_the_byte() {
    let files = [
        unmasked(3, "0x0102", json!([byte_array(4)])),
        unmasked(1, "0x010203", json!([byte_array(2)])),
        unmasked(1, "0x01", json!([])),
        unmasked(1, "0x01", json!([{ "kind": "Zstd" }])),
        unmasked(1, "0x01", json!([{ "kind": "ByteArray" }])),
        unmasked(1, "0x01", json!(vec![byte_array(4); 17])),
        unmasked(
            1,
            "0x01",
            json!([{ "kind": "FixedPoint", "factor": 0 }, byte_array(4)]),
        ),
        unmasked(
            1,
            "0x00000000",
            json!([{ "kind": "Delta" }, byte_array(32)]),
        ),
        unmasked(2, "0x017f", json!([packing(2), byte_array(1)])),
        unmasked(2, "0x01ff", json!([runs(2), byte_array(1)])),
        unmasked(2, "0x010203", json!([runs(2), byte_array(1)])),
        unmasked(2, &int32s(&[1, i32::MAX]), json!([runs(2), byte_array(3)])),
        unmasked(1, "0x01", json!([string_array("a", &[0, 1])])),
        unmasked(1, "0x00", json!([string_array("a", &[0, 2])])),
        unmasked(1, "0x00", json!([string_array("é", &[0, 1, 2])])),
        binary_column(
            1,
            "0x00",
            json!([byte_array(4)]),
            json!({ "data": "0x03", "encoding": [byte_array(4)] }),
        ),
        binary_file(json!([{ "name": "_t", "rowCount": -1, "columns": [] }])),
        binary_file(json!([{ "name": "_t", "columns": [] }])),
        binary_file(json!(7)),
        [binary_file(json!([])), vec![0]].concat(),
        msgpack(&json!({ "version": "0.3.0" })),
    ];
    assert_snapshot!(files.map(error).join("\n"));
}

#[test]
fn every_truncation_is_one() {
    let mut options = ReadOptions::default();
    options.format = Some(Format::Binary);
    let bytes = fixture("samples/dipeptide.bcif");
    for len in 0..bytes.len() {
        let error = binarycif::decode_with(&bytes[..len], &options).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::Truncated),
            "{len}: {error}"
        );
    }
}

fn is_over_memory(bytes: &[u8], max_memory: Option<u64>) -> bool {
    let mut options = ReadOptions::default();
    options.limits.max_memory = max_memory;
    let result = binarycif::decode_with(bytes, &options).and_then(|file| try_text(&file));
    result.is_err_and(|error| matches!(error.kind(), ErrorKind::MemoryLimit { .. }))
}

#[test]
fn declared_sizes_are_charged_before_decoding() {
    let run = |rows: i32| json!({ "data": int32s(&[0, rows]), "encoding": [runs(rows as u64), byte_array(3)] });
    let columns = |count, rows| {
        let columns = vec![json!({ "name": "v", "data": run(rows) }); count];
        binary_file(json!([{ "name": "_t", "rowCount": rows, "columns": columns }]))
    };
    assert!(is_over_memory(&columns(1, i32::MAX), None));
    assert!(is_over_memory(&columns(100, 1 << 24), None));
    assert!(is_over_memory(&columns(1, 1000), Some(4000)));
    assert!(!is_over_memory(&columns(1, 1000), Some(8000)));
    let inner = json!([runs(1), runs(i32::MAX as u64), byte_array(3)]);
    assert!(is_over_memory(
        &unmasked(1, &int32s(&[0, i32::MAX]), inner),
        None
    ));
}

#[test]
fn a_string_table_cannot_stand_for_endless_text() {
    let mut strings = string_array(&"a".repeat(60_000), &[]);
    strings["offsets"] = int32s(&[0, 60_000]).into();
    strings["offsetEncoding"] = json!([byte_array(3)]);
    strings["dataEncoding"] = json!([runs(100_000), byte_array(3)]);
    assert!(is_over_memory(
        &unmasked(100_000, &int32s(&[0, 100_000]), json!([strings])),
        None
    ));
}

#[test]
fn trees_and_text_are_charged_as_they_grow() {
    assert!(is_over_memory(
        &msgpack(&json!({ "x": vec![0; 100_000] })),
        Some(1 << 20)
    ));
    assert!(is_over_memory(
        text_column(&"1\n".repeat(400_000)).as_bytes(),
        Some(1 << 20)
    ));
    assert!(is_over_memory(
        "data_\n".repeat(100_000).as_bytes(),
        Some(1 << 20)
    ));
}

#[test]
fn nesting_is_limited_whatever_the_caller_allows() {
    let bytes = [b"\x81\xa1x".as_slice(), &[0x91; 1_000_000]].concat();
    let mut options = ReadOptions::default();
    for (max_depth, expected) in [(options.limits.max_depth, 32), (usize::MAX, 256)] {
        options.limits.max_depth = max_depth;
        let error = binarycif::decode_with(&bytes, &options).unwrap_err();
        assert!(matches!(error.kind(), &ErrorKind::DepthLimit { limit } if limit == expected));
    }
    let real = fixture("samples/dipeptide.bcif");
    let reads = |max_depth| {
        options.limits.max_depth = max_depth;
        binarycif::decode_with(&real, &options).is_ok()
    };
    assert_eq!([11, 12].map(reads), [false, true]);
}
