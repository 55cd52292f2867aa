//! Faults that users of other implementations have reported, each on a small input.

mod common;

use binarycif::{Block, Category, Column, File, Mask, Numbers, Values};
use common::*;
use serde_json::{Value, json};

/// `values` as the column `_t.v`.
fn encode(values: impl Into<Values>) -> Vec<u8> {
    let category = Category::new("t", vec![Column::new("v", values).unwrap()]).unwrap();
    binarycif::encode(&File::new(vec![Block::new("X", vec![category])])).unwrap()
}

fn floats(binary: &[u8]) -> Vec<f64> {
    binarycif::decode(binary)
        .unwrap()
        .column("_t.v")
        .unwrap()
        .to_f64()
        .unwrap()
}

/// biotite-dev/biotite#831, rcsb/py-mmcif#44
#[test]
fn wholly_masked_string_column() {
    let mask = json!({ "data": "0x0201", "encoding": [byte_array(4)] });
    let binary = binary_column(2, "0xffff", json!([string_array("", &[0])]), mask);
    assert_eq!(round_trip(binary), "data_X\n#\nloop_\n_t.v\n?\n.\n#\n");
}

/// molstar/molstar#1040
#[test]
fn model_server_faults_are_read_and_not_written_again() {
    let faulty = fixture("samples/model-server.bcif");
    let rewritten = to_binary(&faulty, Numbers::Exact);
    for binary in [&faulty, &rewritten] {
        assert_eq!(cells(binary, "_t.id"), ["259", "260", "261"]);
        assert_eq!(cells(binary, "_t.x"), ["5.287", "38.055", "38.015"]);
    }
    let file = binarycif::decode(&rewritten).unwrap();
    assert_eq!(
        file.column("_t.id")
            .unwrap()
            .encoded_data()
            .unwrap()
            .to_string(),
        "ByteArray(Uint16)"
    );
}

/// biotite-dev/biotite#779
#[test]
fn floats_of_many_magnitudes() {
    for values in [
        [123_456.5, 0.000_012_5],
        [0.000_012_5, 123_456.5],
        [1e300, 1e-300],
    ] {
        let binary = encode(values.repeat(50));
        assert_eq!(
            (chain(&binary), floats(&binary)),
            ("ByteArray(Float64)".into(), values.repeat(50))
        );
    }
}

/// biotite-dev/biotite#796
#[test]
fn values_that_are_not_finite_and_unsigned_differences() {
    let values = [
        [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].as_slice(),
        &[1.5; 100],
    ]
    .concat();
    assert_eq!(
        format!("{:?}", floats(&encode(values.clone()))),
        format!("{values:?}")
    );

    let falling = Vec::from_iter((0..=255u8).rev());
    let binary = encode(falling.clone());
    let file = binarycif::decode(&binary).unwrap();
    let column = file.column("_t.v").unwrap();
    assert_eq!(chain(&binary), "Delta > RunLength > ByteArray(Int32)");
    assert_eq!(
        format!("0x{}", hex::encode(column.encoded_data().unwrap().bytes())),
        int32s(&[0, 1, -1, 255])
    );
    assert_eq!(
        column.to_f64().unwrap(),
        Vec::from_iter(falling.into_iter().map(f64::from))
    );
}

/// biotite-dev/biotite#683
#[test]
fn large_values_are_not_packed() {
    let values = [i32::MAX, i32::MIN, 7].repeat(10_000);
    let binary = encode(values.clone());
    assert_eq!(chain(&binary), "ByteArray(Int32)");
    assert_eq!(
        floats(&binary),
        Vec::from_iter(values.into_iter().map(f64::from))
    );
}

/// biotite-dev/biotite#582
#[test]
fn empty_category_is_left_out_of_text() {
    assert_eq!(round_trip(encode(Vec::<i32>::new())), "data_X\n#\n");
}

/// molstar/BinaryCIF#4
#[test]
fn all_eight_type_codes() {
    let decode = |code, data| {
        let binary = binary_column(1, data, json!([byte_array(code)]), Value::Null);
        binarycif::decode(&binary).map(|file| file.column("_t.v").unwrap().decode().unwrap().values)
    };
    assert_eq!(decode(1, "0xff").unwrap(), vec![-1i8].into());
    assert_eq!(decode(2, "0xfeff").unwrap(), vec![-2i16].into());
    assert_eq!(decode(3, "0xfdffffff").unwrap(), vec![-3i32].into());
    assert_eq!(decode(4, "0xff").unwrap(), vec![u8::MAX].into());
    assert_eq!(decode(5, "0xffff").unwrap(), vec![u16::MAX].into());
    assert_eq!(decode(6, "0xffffffff").unwrap(), vec![u32::MAX].into());
    assert_eq!(decode(32, "0x0000c03f").unwrap(), vec![1.5f32].into());
    assert_eq!(
        decode(33, "0x000000000000f83f").unwrap(),
        vec![1.5f64].into()
    );
    assert_eq!(
        decode(34, "0x00").unwrap_err().kind().to_string(),
        "unknown type code 34"
    );
}

/// molstar/BinaryCIF#6
#[test]
fn mask_values_last_offset_and_no_mask() {
    let binary = to_binary(text_column("ab . ? c"), Numbers::Exact);
    let array = binarycif::decode(&binary)
        .unwrap()
        .column("_t.v")
        .unwrap()
        .decode()
        .unwrap();
    assert_eq!(
        array.mask.unwrap(),
        [
            Mask::Present,
            Mask::Inapplicable,
            Mask::Unknown,
            Mask::Present
        ]
    );
    assert!(
        memchr::memmem::find(
            &binary,
            b"offsets\xc4\x10\0\0\0\0\x02\0\0\0\x02\0\0\0\x03\0\0\0"
        )
        .is_some()
    );

    assert!(encode(vec![1]).ends_with(b"\xa4mask\xc0"));
    assert_eq!(
        cells(
            binary_column(1, "0x07", json!([byte_array(4)]), json!({})),
            "_t.v"
        ),
        ["7"]
    );
}

/// molstar/BinaryCIF#9
#[test]
fn maps_count_in_the_choice() {
    let ids = |count| chain(&encode(Vec::from_iter(1..=count)));
    // Runs of differences take 16 bytes either way, but their maps take 63.
    assert_eq!(ids(78), "ByteArray(Uint8)");
    assert_eq!(ids(80), "Delta > RunLength > ByteArray(Int32)");
}

/// rcsb/ciftools-java#10
#[test]
fn value_that_starts_with_two_quotes() {
    let text = "data_X\n_t.v \"''putative kinase\"\n_t.w '''a' \n";
    assert_eq!(cells(round_trip(text), "_t.v"), ["''putative kinase"]);
    assert_eq!(cells(round_trip(text), "_t.w"), ["''a"]);
}

/// rcsb/py-mmcif#12
#[test]
fn range_in_a_numeric_column() {
    assert_eq!(
        cells(round_trip(text_column("7.0 6.5-7.5 8")), "_t.v"),
        ["7.0", "6.5-7.5", "8"]
    );
}

/// bioml-tools/bio-datasets#54
#[test]
fn remarks_that_look_like_syntax() {
    let remark = "\nloop_\n_not.a_tag 'open\n# data_x\n ; \"";
    let text = format!("data_X\nloop_\n_remark.id\n_remark.text\n1\n;{remark}\n;\n2 ?\n");
    assert_eq!(cells(round_trip(&text), "_remark.text"), [remark, ""]);
    assert_eq!(
        error(text + "3\n"),
        "_remark at line 13, column 1: the loop's last row has 1 of 2 values"
    );
}
