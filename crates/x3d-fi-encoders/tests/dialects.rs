//! What the writer chooses, in each dialect.

#![cfg(feature = "document")]

mod common;

use common::{DIALECTS, binary, differences, field, octets, options, read, sample, text};
use x3d_fi_encoders::encoding::Algorithm::{self, *};
use x3d_fi_encoders::fast_infoset::{self, Origin};
use x3d_fi_encoders::{Dialect, Document, ReadOptions, check, encode_with};

fn summary(bytes: &[u8]) -> fast_infoset::Summary {
    fast_infoset::inspect(bytes, 1, &ReadOptions::default()).unwrap()
}

fn node(name: &str, field: &str, values: impl IntoIterator<Item = impl ToString>) -> Document {
    let words: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    read(format!("<{name} {field}='{}'/>", words.join(" ")))
}

/// Numbers from 0 to 1 that no compressor can predict.
fn noise(len: usize) -> impl Iterator<Item = f64> {
    let mut random = fastrand::Rng::with_seed(3);
    std::iter::repeat_with(move || random.f64()).take(len)
}

/// The encoder of the largest array in each of the dialects, which must all keep the scene.
#[track_caller]
fn chosen(document: &Document, tolerance: Option<f64>) -> [Option<Algorithm>; 3] {
    DIALECTS.map(|dialect| {
        let mut bytes = Vec::new();
        let report =
            fast_infoset::write(document, &mut bytes, &options(dialect, tolerance)).unwrap();
        let (copy, error) = (read(&bytes), report.largest_error);
        assert!(error <= tolerance.unwrap_or(0.0));
        assert_eq!(differences(document, &copy, error), [""; 0]);
        assert!(error == 0.0 || !differences(document, &copy, error.next_down()).is_empty());
        Some(summary(&bytes).largest.first()?.algorithm)
    })
}

#[test]
fn the_samples_hold_one_scene_and_show_their_dialect() {
    let scene = read(sample("scene.x3d"));
    for dialect in DIALECTS {
        for bytes in [sample(&format!("{dialect}.x3db")), binary(&scene, dialect)] {
            assert_eq!(summary(&bytes).origin, Origin::Dialect(dialect));
            assert_eq!(differences(&scene, &read(&bytes), 0.0), [""; 0]);
            assert!(dialect == Dialect::Vtk || text(&read(bytes)) == text(&scene));
        }
    }
    let others = [
        "vtk-export.x3db",
        "xj3d.x3db",
        "xj3d-bbox.x3db",
        "order.finf",
    ];
    assert_eq!(
        others.map(|name| summary(&sample(name)).origin.to_string()),
        ["vtk", "xj3d", "xj3d-bbox", "plain"]
    );
}

#[test]
fn each_dialect_numbers_names_as_its_readers_do() {
    let document = read("<X3D profile='Core'><New DEF='true'/><New/></X3D>");
    let expected = [
        "1e'urn:web3d:x3d:fi-vocabulary-3.2' 606a 78 06'profile' 43'Core' f0 7c 02'New' 00 81 ff 3c 02'New'",
        "16'urn:external-vocabulary' 606a 40af 43'Core' f0 7c 02'New' 00 81 ff 3c 02'New'",
        "1e'urn:web3d:x3d:fi-vocabulary-3.3' 606a 40af 43'Core' f0 7c 02'New' 00 81 ff 20dc",
    ];
    for (dialect, listing) in DIALECTS.into_iter().zip(expected) {
        assert_eq!(
            binary(&document, dialect),
            octets(&format!("e0000001 20 1000 {listing} ff f0"))
        );
    }
}

#[test]
fn no_attribute_of_the_root_is_mistaken_for_the_shift() {
    let published = read(octets(
        "e0000001 20 1000 16'urn:external-vocabulary' 40 40b0 ff ff f0",
    ));
    let document = read(format!(
        "<X3D {}='' version='3.0'/>",
        published.root().attributes[0].name
    ));
    assert_eq!(read(binary(&document, Dialect::Vtk)), document);
}

#[test]
fn arrays_take_the_smallest_lossless_encoder() {
    let faces = (0..300).flat_map(|at| [at, at + 1, at + 700, -1]);
    assert_eq!(
        chosen(&node("IndexedFaceSet", "coordIndex", faces), None),
        [Some(DeltazlibInt); 3]
    );
    let digits = noise(100).map(|value| (value * 1000.0) as i32);
    assert_eq!(
        chosen(&node("MetadataInteger", "value", digits), None),
        [DeltazlibInt, DeltazlibInt, RangeInt].map(Some)
    );
    let steps = || (0..300).map(|at| f64::from(at % 7) / 3.0);
    assert_eq!(
        chosen(&node("Coordinate", "point", steps()), None),
        [QuantizedzlibFloat, QuantizedzlibFloat, ZlibFloat].map(Some)
    );
    assert_eq!(
        chosen(
            &node("Coordinate", "point", noise(9).map(|value| -value)),
            None
        ),
        [Some(Float); 3]
    );
    assert_eq!(
        chosen(&node("Coordinate", "point", [0, 0, 1]), None),
        [None; 3]
    );
    let thirds = steps().map(|value| value + 0.1 / 3.0);
    assert_eq!(
        chosen(&node("CoordinateDouble", "point", thirds), None),
        [Some(Double), None, Some(ZlibDouble)]
    );
    let unbounded = steps().chain([f64::INFINITY, f64::NAN, -0.0]);
    assert_eq!(
        chosen(&node("Coordinate", "point", unbounded), None),
        [Float, Float, ZlibFloat].map(Some)
    );
}

#[test]
fn the_span_of_a_long_array_is_found_on_a_sample() {
    let pairs = (0..20_000).flat_map(|at| [at, 2 * at, 3 * at, -1, 5 * at, 7 * at, 11 * at, -1]);
    let bytes = binary(
        &node("IndexedFaceSet", "coordIndex", pairs),
        Dialect::Portable,
    );
    let count_and_span = octets("00027100 08");
    assert!(bytes.windows(5).any(|window| window == count_and_span));
}

#[test]
fn single_values_follow_the_spec_or_the_deployed_readers() {
    assert_eq!(
        chosen(&node("Switch", "whichChoice", [1]), None),
        [None, None, Some(Int)]
    );
    assert_eq!(
        chosen(&node("TimeSensor", "startTime", [1]), None),
        [None, None, Some(Double)]
    );
    assert_eq!(
        chosen(&node("BooleanSequencer", "keyValue", [true; 99]), None),
        [None, None, Some(Boolean)]
    );
    let declared = node("field type='MFVec3f'", "value", [0.5; 300]);
    assert_eq!(chosen(&declared, None), [None, None, Some(ZlibFloat)]);
    let pixels = noise(4).map(|value| (value * 4e9) as u32);
    let image = node("PixelTexture", "image", [2, 2, 4].into_iter().chain(pixels));
    assert_eq!(chosen(&image, None), [Int, Int, RangeInt].map(Some));
}

#[test]
fn a_tolerance_is_kept_and_the_largest_error_reported() {
    let lossy = Some(1e-3);
    let floats = chosen(
        &node(
            "Coordinate",
            "point",
            noise(30).map(|value| value * 8.0 - 4.0),
        ),
        lossy,
    );
    assert_eq!(
        floats,
        [QuantizedzlibFloat, QuantizedzlibFloat, QuantizedFloat].map(Some)
    );
    let repeated = || (0..100).flat_map(|_| noise(30));
    assert_eq!(
        chosen(&node("Coordinate", "point", repeated()), lossy),
        [Some(QuantizedzlibFloat); 3]
    );
    assert_eq!(
        chosen(&node("CoordinateDouble", "point", noise(30)), lossy)[2],
        Some(QuantizedDouble)
    );
    assert_eq!(
        chosen(&node("CoordinateDouble", "point", repeated()), lossy)[2],
        Some(QuantizedzlibDouble)
    );
    for tolerance in [0.0, 1e-30, 1e-9, 0.5, 1e9] {
        chosen(
            &node(
                "Coordinate",
                "point",
                noise(300).map(|value| (value - 0.5).powi(9) * 1e5),
            ),
            Some(tolerance),
        );
    }
    assert!(encode_with(&read("<X3D/>"), &options(Dialect::Portable, Some(-1.0))).is_err());
}

#[test]
fn quantization_takes_the_fewest_bits() {
    // From 0 to 1 within 2^-8: no sign, one exponent bit, and eight mantissa bits for steps of 2^-7.
    let document = node("Coordinate", "point", noise(96));
    let bytes = encode_with(&document, &options(Dialect::Standard, Some(1.0 / 256.0))).unwrap();
    assert_eq!(
        summary(&bytes).largest[0].bytes,
        (9 + 96 * 9_usize).div_ceil(8)
    );
}

#[test]
fn time_is_never_lossy() {
    let document = node("field type='MFTime'", "value", noise(300));
    let bytes = encode_with(&document, &options(Dialect::Standard, Some(0.5))).unwrap();
    assert_eq!(field(&read(bytes), "value"), field(&document, "value"));
}

#[test]
fn the_vtk_dialect_reports_what_it_leaves_out_and_refuses_the_rest() {
    let vtk = options(Dialect::Vtk, None);
    let report = fast_infoset::write(&read(sample("scene.x3d")), Vec::new(), &vtk).unwrap();
    insta::assert_snapshot!(format!("{:?}", report.omitted), @"{DocType, Comments, Namespaces, SchemaLocation}");
    let in_namespace = read("<X3D xmlns='urn:x3d' xml:lang='de'><Scene/></X3D>");
    assert_eq!(
        text(&read(binary(&in_namespace, Dialect::Vtk))),
        r#"<X3D xml:lang="de"><Scene/></X3D>"#
    );
    let error = encode_with(&read("<X3D xmlns:s='urn:s' s:id='1'/>"), &vtk).unwrap_err();
    insta::assert_snapshot!(error, @"X3D.s:id: the vtk dialect cannot hold the namespace of `s:id`");
}

#[test]
fn checking_counts_the_values_that_reading_gives() {
    let document = node(
        "Coordinate",
        "point",
        (0..100_002).map(|at| f64::from(at % 7) / 3.0),
    );
    for dialect in DIALECTS {
        let totals = check(&binary(&document, dialect), &ReadOptions::default()).unwrap();
        assert_eq!((totals.elements, totals.values), (1, 100_002));
    }
}

#[test]
fn the_schema_location_is_left_out_under_any_spelling_of_its_namespace() {
    for uri in [
        "https://www.w3.org/2001/XMLSchema-instance",
        "http://www.w3.org/1999/XMLSchema-instance/",
    ] {
        let document = read(format!(
            "<X3D xmlns:s='{uri}' s:noNamespaceSchemaLocation='x.xsd'/>"
        ));
        let mut bytes = Vec::new();
        let report =
            fast_infoset::write(&document, &mut bytes, &options(Dialect::Vtk, None)).unwrap();
        assert!(
            report
                .omitted
                .contains(&fast_infoset::Omission::SchemaLocation)
        );
        assert_eq!(text(&read(&bytes)), "<X3D/>");
        assert_eq!(differences(&document, &read(bytes), 0.0), [""; 0]);
    }
}

#[test]
fn the_standard_dialect_writes_lists_of_strings_in_canonical_form() {
    for (typed, canonical) in [
        (r#" "a , b" ,"\"" "" "#, r#""a , b" "\"" """#),
        (" ", ""),
        (" no list", " no list"),
    ] {
        let document = read(format!("<Text string='{typed}' class=' \"c\"'/>"));
        for (dialect, expected) in DIALECTS.into_iter().zip([typed, typed, canonical]) {
            let copy = read(binary(&document, dialect));
            assert_eq!(field(&copy, "string").as_str(), Some(expected));
            assert_eq!(field(&copy, "class"), field(&document, "class"));
        }
    }
}

#[test]
fn names_in_any_letter_case_are_typed_and_stay_as_written() {
    let numbers: Vec<_> = noise(300).map(|value| (value as f32).to_string()).collect();
    let xml = format!(r#"<x3d><coordinate POINT="{}"/></x3d>"#, numbers.join(" "));
    assert_eq!(
        chosen(&read(&xml), Some(0.01))
            .map(|found| found?.uri())
            .map(|uri| uri.is_some()),
        [true; 3]
    );
    assert_eq!(text(&read(binary(&read(&xml), Dialect::Portable))), xml);

    let instance = read(
        "<X3D><protoDeclare NAME='P'><protointerface><FIELD name='f' Type='SFFloat'/></protointerface></protoDeclare>
         <protoInstance name='P'><fieldvalue name='f' Value='1.0'/></protoInstance></X3D>",
    );
    assert_eq!(*field(&instance, "Value"), 1_f32.into());
    assert_eq!(
        field(&read("<text maxExtent='1.0'/>"), "maxExtent").as_str(),
        Some("1.0")
    );
}
