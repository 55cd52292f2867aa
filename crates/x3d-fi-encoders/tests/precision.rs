//! Digits that single precision cannot hold.

#![cfg(feature = "document")]

mod common;

use common::{DIALECTS, binary, field, options, read, text};
use x3d_fi_encoders::{
    Dialect, Document, Element, Event, Name, NodeBuilder, ReadOptions, Warning,
    check_with_warnings, fast_infoset,
};

const SURVEY: &str = "431000.25 4581002.61 12, 431000.5 4581002.67 12.5, 431001 4581002.74 13";

fn points(text: &str) -> Document {
    read(format!("<Coordinate point='{text}'/>"))
}

fn warnings(document: &Document) -> Vec<String> {
    document.warnings().iter().map(Warning::to_string).collect()
}

/// Points within `size` of `origin`, as `print` writes their numbers.
fn cloud(origin: f64, size: f64, print: impl Fn(f64) -> String) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let numbers = (0..30_000).map(|_| print(origin + size * random.f64()));
    numbers.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_kind_of_field_gets_one_warning_with_its_largest_change() {
    let xml = format!(
        "<X3D><Coordinate point='0 4581002.6 0'/><Coordinate point='{SURVEY}'/>
         <CoordinateDouble point='{SURVEY}'/><Transform translation='16777217 0 0' scale='1 1e-50 1'/></X3D>"
    );
    let document = read(&xml);
    insta::assert_snapshot!(warnings(&document).join("\n"), @r"
    Coordinate.point has single precision, which changes its values by up to 0.24
    Transform.translation has single precision, which changes its values by up to 1
    Transform.scale has single precision, which changes its values by up to 1e-50
    ");
    let (_, checked) = check_with_warnings(xml.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(checked, document.warnings());
}

#[test]
fn values_that_merge_or_move_visibly_get_a_warning() {
    let many = cloud(0.0, 1.0, |number| format!("{number:.3}"));
    for numbers in [
        "8.54 47.3769001 0, 9 47.5 50, 8.55 47.3769002 100".into(),
        format!("{many} 1.00000001 0 0, 1.00000002 0 0"),
        format!("{many} 0 1e-60 0"),
        cloud(1000.0, 0.01, |number| number.to_string()),
        cloud(500_000.0, 10_000.0, |number| format!("{number:.3}")),
    ] {
        assert_eq!(points(&numbers).warnings().len(), 1, "{numbers:.80}");
    }
}

#[test]
fn digits_that_spell_a_float_or_change_nothing_visible_get_no_warning() {
    let as_float = |number: f64| f64::from(number as f32);
    let powers = (-149..127).map(|power| format!("{0:e} {0} {0:.12e}", 2_f64.powi(power) as f32));
    for numbers in [
        cloud(5e6, 1e6, |number| format!("{:.17e}", as_float(number))),
        cloud(5e4, 1e4, |number| format!("{:.8e}", as_float(number))),
        cloud(5e4, 1e4, |number| format!("{:.6}", as_float(number))),
        cloud(-1e12, 2e12, |number| (number as f32).to_string()),
        cloud(-100.0, 200.0, |number| number.to_string()),
        cloud(-100.0, 200.0, |number| format!("{number:.6}")),
        powers.collect::<Vec<_>>().join(" "),
        "0.3 0.1 0, 0.30000000000000004 0.100000001 6.123233995736766e-17".into(),
        "1e30 3.4028235e38 -INF, NaN 0.000000000000 -0e-60".into(),
    ] {
        let document = points(&numbers);
        assert!(field(&document, "point").as_str().is_none());
        assert_eq!(warnings(&document), [""; 0], "{numbers:.80}");
    }
}

#[test]
fn a_number_is_rounded_only_once() {
    // Each is just beside the middle between two floats, and as a double just on it.
    let words = [
        "1.0000000596046447753906251",
        "1.0000001788139343261718749",
        "7.0064923216240853546186480e-46",
    ];
    let expected = words.map(|word| word.parse::<f32>().unwrap());
    assert_ne!(
        expected,
        words.map(|word| word.parse::<f64>().unwrap() as f32)
    );
    assert_eq!(
        field(&points(&words.join(" ")), "point").floats().unwrap()[..],
        expected
    );
}

#[test]
fn the_tolerance_counts_the_rounding() {
    let near = cloud(1024.0, 1000.0, |number| number.to_string());
    for dialect in DIALECTS {
        let write = |numbers: &str, tolerance| {
            let mut bytes = Vec::new();
            let report = fast_infoset::write(
                &points(numbers),
                &mut bytes,
                &options(dialect, Some(tolerance)),
            );
            let found = field(&read(bytes), "point").floats().unwrap().into_owned();
            let exact = numbers
                .split([' ', ','])
                .filter_map(|word| word.parse::<f64>().ok());
            let errors = exact
                .zip(found)
                .map(|(exact, found)| (exact - f64::from(found)).abs());
            (
                errors.fold(0.0, f64::max),
                report.unwrap().largest_total_error,
            )
        };
        let (error, reported) = write(SURVEY, 0.001);
        assert!(
            error == reported && (0.23..0.25).contains(&error),
            "{error}"
        );
        // Steps of 2^-5 would keep the floats within this tolerance, but not the text.
        let tolerance = 1.0 / 64.0;
        let (error, reported) = write(&near, tolerance);
        assert!(
            0.001 < error && error <= reported && reported <= tolerance,
            "{error} {reported}"
        );
    }
}

#[test]
fn text_in_a_binary_file_is_kept_where_floats_would_spoil_it() {
    let name = |name| Name::new(name).unwrap();
    let element = Element::new(name("Coordinate")).with(name("point"), SURVEY);
    let document = Document::new(vec![Event::Start(element), Event::End]).unwrap();
    assert!(text(&read(binary(&document, Dialect::Portable))).contains(SURVEY));
}

#[test]
fn doubles_given_to_a_builder_get_the_same_warning() {
    let node = NodeBuilder::new("Transform").with_field("center", [0.1, 4581002.74, 0.0]);
    insta::assert_snapshot!(
        warnings(&node.build().unwrap()).concat(),
        @"Transform.center has single precision, which changes its values by up to 0.24"
    );
}
