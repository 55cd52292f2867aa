//! Comparing files by content.

mod common;

use common::*;
use serde_json::{Value, json};

fn differences(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>, tolerance: f64) -> Vec<String> {
    let [a, b] = [a.as_ref(), b.as_ref()].map(|bytes| binarycif::decode(bytes).unwrap());
    let mut options = binarycif::DiffOptions::default();
    options.tolerance = tolerance;
    binarycif::diff(&a, &b, &options)
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect()
}

fn are_equal(a: &str, b: &str, tolerance: f64) -> bool {
    differences(text_column(a), text_column(b), tolerance).is_empty()
}

#[test]
fn numbers_are_compared_as_numbers() {
    for (a, b) in [
        ("1.50", "1.5"),
        ("-0.000", "0"),
        ("1e3", "1000"),
        ("+1", "'1.'"),
        ("a 2", "a 2.0"),
    ] {
        assert!(are_equal(a, b, 0.0), "{a} {b}");
    }
    for (a, b) in [
        ("0070", "70"),
        ("0E1", "0E2"),
        ("'.'", "."),
        (".", "?"),
        ("a", "A"),
        ("1.2(3)", "1.2"),
        ("9007199254740993", "9007199254740992"),
        ("0.30000000000000004", "0.3"),
    ] {
        assert!(!are_equal(a, b, 0.0), "{a} {b}");
    }
    assert_eq!(
        [0.2, 0.25].map(|tolerance| are_equal("1.25", "1.5", tolerance)),
        [false, true]
    );
}

#[test]
fn floats_of_other_writers_equal_their_text() {
    let stored = |code, bytes: &[u8]| {
        binary_column(
            1,
            &format!("0x{}", hex::encode(bytes)),
            json!([byte_array(code)]),
            Value::Null,
        )
    };
    let is_equal = |binary: &[u8]| differences(binary, text_column("1.5418"), 0.0).is_empty();
    let below = 1.5418f64.next_down();
    assert!(is_equal(&stored(32, &1.5418f32.to_le_bytes())));
    assert!(is_equal(&stored(33, &below.to_le_bytes())));
    assert!(!is_equal(&stored(33, &below.next_down().to_le_bytes())));
}

#[test]
fn order_and_letter_case_do_not_count() {
    assert_eq!(
        differences(
            "data_x _a.b 1 _a.c 2 _d.e 3",
            "data_X _D.e 3 _a.C 2 _a.b 1",
            0.0
        ),
        [""; 0]
    );
}

#[test]
fn each_kind_of_difference_is_named() {
    let a = "data_A _a.gone 1 loop_ _b.v 1 2 loop_ _c.v 1 2 x 4 5 6 data_B";
    let b = "data_Z _a.new 1 loop_ _b.v 1 2 3 loop_ _c.v 1 3 ? 5 6 7";
    insta::assert_snapshot!(differences(a, b, 0.0).join("\n"));
}
