//! Density maps keep to the chains that Jmol reads.

mod common;

use binarycif::{Gzip, Numbers, WriteOptions};
use common::*;
use serde_json::json;

const VALUES: &str = "_volume_data_3d.values";
const BYTE_STEPS: &str = "IntervalQuantization(255) > IntegerPacking > ByteArray(Uint8)";

/// A map as VolumeServer writes it. Its long runs would tempt the writer to RunLength.
fn map(num_steps: u32) -> (Vec<u8>, Vec<u8>) {
    let steps = Vec::from_iter((0..num_steps).flat_map(|step| [step as u8; 40]));
    let rounding = json!({
        "kind": "IntervalQuantization",
        "min": f64::from(-1.37f32),
        "max": f64::from(2.9f32),
        "numSteps": num_steps,
        "srcType": 32,
    });
    let bytes = format!("0x{}", hex::encode(&steps));
    let data = json!({ "data": bytes, "encoding": [rounding, byte_array(4)] });
    let columns = json!([{ "name": "values", "data": data, "mask": null }]);
    let category =
        json!({ "name": "_volume_data_3d", "rowCount": steps.len(), "columns": columns });
    (binary_file(json!([category])), steps)
}

/// The chain and the bytes of a column, for a plain file and for a gzipped one.
fn written(source: &[u8], tag: &str) -> [(String, Vec<u8>); 2] {
    [Gzip::No, Gzip::Yes].map(|gzip| {
        let mut options = WriteOptions::default();
        options.gzip = gzip;
        let binary = binarycif::encode_with(&binarycif::decode(source).unwrap(), &options).unwrap();
        assert_eq!(cells(&binary, tag), cells(source, tag));
        let file = binarycif::decode(&binary).unwrap();
        let data = file.column(tag).unwrap().encoded_data().unwrap();
        (data.to_string(), data.bytes().to_vec())
    })
}

#[test]
fn the_header_is_bare_int32_and_float64() {
    for (name, spelled, chain, bytes) in [
        ("sample_count[0]", "12", "Int32", &12i32.to_le_bytes()[..]),
        ("origin[1]", "0", "Float64", &0f64.to_le_bytes()),
        ("dimensions[2]", "0.25", "Float64", &0.25f64.to_le_bytes()),
        (
            "spacegroup_cell_angles[0]",
            "90.00",
            "Float64",
            &90f64.to_le_bytes(),
        ),
    ] {
        let tag = format!("_volume_data_3d_info.{name}");
        let text = format!("data_EM {tag} {spelled}").into_bytes();
        for source in [to_binary(&text, Numbers::Exact), text] {
            for found in written(&source, &tag) {
                assert_eq!(found, (format!("ByteArray({chain})"), bytes.to_vec()));
            }
        }
    }
}

#[test]
fn each_value_is_one_byte_also_by_way_of_text() {
    let (binary, steps) = map(255);
    for source in [round_trip(&binary).into_bytes(), binary] {
        for found in written(&source, VALUES) {
            assert_eq!(found, (BYTE_STEPS.into(), steps.clone()));
        }
    }
}

#[test]
fn the_step_255_is_one_byte_too() {
    let (binary, steps) = map(256);
    let chain = "IntervalQuantization(256) > ByteArray(Uint8)";
    for found in written(&binary, VALUES) {
        assert_eq!(found, (chain.into(), steps.clone()));
    }
}

#[test]
fn other_values_are_never_rounded() {
    for spelled in [
        "0.1 0.2 0.7001",
        "0.0 1.0",
        "0 1",
        "0.5 nan",
        "0.5 ?",
        "a b",
    ] {
        let text = format!("data_EM loop_ {VALUES} {spelled}");
        for (chain, _) in written(text.as_bytes(), VALUES) {
            assert!(!chain.contains("Quantization"), "{spelled}");
        }
    }
}
