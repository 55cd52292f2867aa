//! The examples of ISO/IEC 19776-3, clause 5, from `fixtures/x3d/spec`.

#![cfg(feature = "document")]

mod common;

use std::collections::BTreeMap;

use common::{DIALECTS, binary, differences, read, text};
use serde::Deserialize;
use x3d_fi_encoders::encoding::{Algorithm, Widths, delta_zlib_int, quantized_float, range_int};
use x3d_fi_encoders::{Array, FieldType, Limits};

macro_rules! fixture {
    ($name:literal) => {
        serde_json::from_str(include_str!(concat!("../../../fixtures/x3d/spec/", $name))).unwrap()
    };
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Quantized {
    values: Vec<f32>,
    exponent: u32,
    mantissa: u32,
    signed: bool,
    printed: String,
    printed_values: Vec<f32>,
    prose: String,
    prose_values: Vec<f32>,
}

impl Quantized {
    fn holds(&self, layout: quantized_float::Layout, octets: &str, rounded: &[f32]) -> String {
        let Self {
            exponent,
            mantissa,
            signed,
            ..
        } = *self;
        let widths = Widths {
            exponent,
            mantissa,
            signed,
        };
        let bytes = quantized_float::encode(&self.values, widths, layout).unwrap();
        assert_eq!(hex::encode_upper(&bytes), octets);
        let decoded = quantized_float::decode(&bytes, layout, &Limits::default()).unwrap();
        assert_eq!(decoded, rounded);
        format!("{:?} -> {octets} -> {decoded:?}", self.values)
    }
}

#[test]
fn quantized_float_as_printed() {
    let example: Quantized = fixture!("quantized-float.json");
    let layout = quantized_float::Layout::PrintedExample;
    insta::assert_snapshot!(example.holds(layout, &example.printed, &example.printed_values));
}

/// The printed octets contradict their own header: read by the prose, they are other numbers.
#[test]
fn quantized_float_by_the_prose() {
    let example: Quantized = fixture!("quantized-float.json");
    let layout = quantized_float::Layout::Spec;
    let holds = example.holds(layout, &example.prose, &example.prose_values);
    let printed = hex::decode(&example.printed).unwrap();
    let misread = quantized_float::decode(&printed, layout, &Limits::default()).unwrap();
    assert_ne!(misread, example.printed_values);
    insta::assert_snapshot!(format!("{holds}\n{} -> {misread:?}", example.printed));
}

#[test]
fn delta_zlib_int() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Example {
        values: Vec<i32>,
        span: u8,
        deltas: Vec<i32>,
    }
    let Example {
        values,
        span,
        deltas,
    } = fixture!("delta-zlib-int.json");
    let mut described = String::new();
    for (layout, bias) in [
        (delta_zlib_int::Layout::Spec, 0),
        (delta_zlib_int::Layout::Deployed, 1),
    ] {
        let bytes = delta_zlib_int::encode(&values, span, layout, 6).unwrap();
        let (header, stream) = bytes.split_at(5);
        let stored: Vec<_> = deltas.iter().map(|delta| delta + bias).collect();
        let plain: Vec<_> = stored
            .iter()
            .flat_map(|delta| delta.to_be_bytes())
            .collect();
        let budget = zlib::Budget::for_file(None, 0);
        assert_eq!(
            zlib::decompress(stream, zlib::Container::Zlib, &budget).unwrap(),
            plain
        );
        assert_eq!(
            delta_zlib_int::decode(&bytes, &Limits::default()).unwrap(),
            values
        );
        described += &format!("{layout:?}: {} + zlib of {stored:?}\n", hex::encode(header));
    }
    insta::assert_snapshot!(described);
}

/// ⌈log2(max − min)⌉ gives 2 bits for 0 to 4, which cannot hold 4.
#[test]
fn range_int_width_formula() {
    let values = [0, 1, 2, 3, 4, 3, 2, 1];
    let bytes = range_int::encode(&values).unwrap();
    assert_eq!((4_f64.log2().ceil(), bytes[0]), (2.0, 3));
    assert_eq!(
        range_int::decode(&bytes, &Limits::default()).unwrap(),
        values
    );
    insta::assert_snapshot!(hex::encode(bytes));
}

#[test]
fn encoder_uris() {
    use Algorithm::*;
    let expected: BTreeMap<String, String> = fixture!("uris.json");
    let encoders = [
        QuantizedFloat,
        ZlibFloat,
        QuantizedzlibFloat,
        QuantizedDouble,
        ZlibDouble,
        QuantizedzlibDouble,
        RangeInt,
        DeltazlibInt,
    ];
    let found = encoders.map(|encoder| (encoder.to_string(), encoder.uri().unwrap().into()));
    assert_eq!(BTreeMap::from(found), expected);
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Field {
    xml: String,
    field: String,
    r#type: String,
    value: serde_json::Value,
}

/// Asserts the example's value, in its XML and after each dialect.
fn hold_field(name: &str) -> String {
    let examples: BTreeMap<String, Field> = fixture!("fields.json");
    let Field {
        xml,
        field,
        r#type,
        value,
    } = &examples[name];
    let field_type = FieldType::from_name(r#type).unwrap();
    let original = read(xml);
    let copies = DIALECTS.map(|dialect| read(binary(&original, dialect)));
    for document in copies.iter().chain([&original]) {
        assert_eq!(differences(&original, document, 0.0), [""; 0]);
        let found = document.root().get(field).unwrap().to_string();
        let expected = || {
            value
                .as_array()
                .unwrap()
                .iter()
                .map(|number| number.as_f64().unwrap())
        };
        match field_type.parse(&found) {
            Some(Array::Float(found)) => assert!(expected().map(|number| number as f32).eq(found)),
            Some(Array::Double(found)) => assert!(expected().eq(found)),
            Some(Array::Int(found)) => assert!(expected().eq(found.into_iter().map(f64::from))),
            _ => assert_eq!(value.as_str(), Some(&*found)),
        }
    }
    format!("{xml}\n{field_type} {value}\n{}", text(&original))
}

macro_rules! field_examples {
    ($($test:ident)*) => {$(
        #[test]
        fn $test() {
            insta::assert_snapshot!(hold_field(stringify!($test).trim_start_matches("field_")));
        }
    )*};
}

field_examples! {
    field_color field_color_rgba field_double field_float field_int32 field_matrix3d field_matrix3f
    field_matrix4d field_matrix4f field_node field_rotation field_string field_string_with_quotes
    field_time field_vec2d field_vec2f field_vec3d field_vec3f field_vec4d field_vec4f
}
