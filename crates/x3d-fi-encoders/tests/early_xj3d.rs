//! The files of an early Xj3D: its short table of attributes, and its cut zlib streams.

#![cfg(feature = "document")]

mod common;

use common::{binary, field, octets, read, refusal, text};
use x3d_fi_encoders::fast_infoset::{self, Origin, Reader};
use x3d_fi_encoders::{Dialect, ReadOptions, check, check_with_warnings};

const COLLISION: &str = "60 0a";
const COLLIDE: &str = "78 06'collide' 80";
/// Attribute 329: `visible` as published, and the first added name to an early Xj3D.
const FIRST_ADDED: &str = "4108 80";
/// An indentation that is not added to its table, as only Xj3D leaves it.
const BY_XJ3D: &str = "82 05'        '";

/// A scene of this X3D `version` whose root holds `lead`, then elements with no children.
fn scene(version: &str, lead: &str, elements: &[(&str, &str)]) -> Vec<u8> {
    let elements = elements
        .iter()
        .map(|(name, attributes)| format!("{name} {attributes} ff "));
    octets(&format!(
        "e0000001 20 1000 16'urn:external-vocabulary' 606a 40fa 42'{version}' f0 {lead} {} ff",
        elements.collect::<String>()
    ))
}

/// The names of the last element's attributes, and the number of warnings.
fn reading(bytes: &[u8]) -> (String, usize) {
    let (document, options) = (read(bytes), ReadOptions::default());
    let mut reader = Reader::new(bytes, &options).unwrap();
    assert!(
        reader
            .by_ref()
            .map(Result::unwrap)
            .eq(document.events().iter().cloned())
    );
    assert_eq!(reader.warnings(), document.warnings());
    assert_eq!(
        check_with_warnings(bytes, &options).unwrap().1,
        document.warnings()
    );
    let attributes = &document.elements().last().unwrap().attributes;
    let names: Vec<_> = attributes.iter().map(|each| each.name.as_str()).collect();
    (names.join(" "), document.warnings().len())
}

#[test]
fn an_added_name_is_used_again_from_329_on() {
    let pair = [(COLLISION, COLLIDE), (COLLISION, FIRST_ADDED)];
    for version in ["3.0", "3.1", "3.2"] {
        let bytes = scene(version, BY_XJ3D, &pair);
        assert_eq!(reading(&bytes), ("collide".into(), 0));
        let summary = fast_infoset::inspect(&bytes, 0, &ReadOptions::default()).unwrap();
        assert_eq!(summary.origin, Origin::Xj3dEarly);
    }
    // Once that is settled, it holds for every node and every added name.
    let more = [
        ("7c 02'New'", "78 00'x' 80"),
        ("7c 03'Next'", "4109 80 4108 80"),
    ];
    let bytes = scene("3.1", BY_XJ3D, &[pair, more].concat());
    assert_eq!(reading(&bytes), ("x collide".into(), 0));
}

#[test]
fn the_published_name_holds_where_the_file_rules_out_the_other() {
    let again = (COLLISION, FIRST_ADDED);
    for (version, elements) in [
        ("4.0", &[(COLLISION, COLLIDE), again][..]),
        ("3.1", &[again]),
        ("3.1", &[(COLLISION, COLLIDE), (COLLISION, COLLIDE), again]),
        (
            "3.1",
            &[(COLLISION, COLLIDE), ("7c 07'CADLayer'", FIRST_ADDED)],
        ),
    ] {
        assert_eq!(
            reading(&scene(version, BY_XJ3D, elements)),
            ("visible".into(), 0)
        );
    }
    let both = scene(
        "3.1",
        BY_XJ3D,
        &[(COLLISION, &format!("{COLLIDE} {FIRST_ADDED}"))],
    );
    assert_eq!(reading(&both), ("collide visible".into(), 0));
}

#[test]
fn a_warning_is_given_if_both_names_fit() {
    let pair = [
        (COLLISION, COLLIDE),
        (COLLISION, FIRST_ADDED),
        (COLLISION, FIRST_ADDED),
    ];
    let later = scene("3.3", BY_XJ3D, &pair);
    assert_eq!(reading(&later), ("visible".into(), 1));
    insta::assert_snapshot!(
        read(later).warnings()[0],
        @"Collision.visible could also be `collide`: an early Xj3D numbers these names differently, and the file fits both"
    );
    // Version 0.1.0 of this crate wrote just these octets for `collide`, then `visible`.
    assert_eq!(reading(&scene("3.1", "", &pair)), ("visible".into(), 1));
}

#[test]
fn a_field_that_the_node_lacks_speaks_for_the_added_name() {
    let info = "7c 0d'NavigationInfo'";
    let pair = [(info, "78 0d'transitionType' 80"), (info, FIRST_ADDED)];
    assert_eq!(
        reading(&scene("3.3", BY_XJ3D, &pair)),
        ("transitionType".into(), 0)
    );
    assert_eq!(
        reading(&scene("3.1", "", &pair)),
        ("transitionType".into(), 1)
    );
}

#[test]
fn the_vtk_dialect_is_never_taken_for_an_early_xj3d() {
    let nodes = [
        r#"<Collision collide="false"/>"#,
        r#"<Collision visible="false"/>"#,
        r#"<Box own="1" visible="x"/>"#,
        r#"<Box repeatR="x"/>"#,
    ];
    for version in ["3.1", "3.3", "4.0"] {
        for choice in 0..256 {
            let body = [0, 2, 4, 6]
                .map(|shift| nodes[choice >> shift & 3])
                .concat();
            let xml = format!(r#"<X3D version="{version}">{body}</X3D>"#);
            let copy = read(binary(&read(&xml), Dialect::Vtk));
            assert_eq!((text(&copy), copy.warnings()), (xml, &[][..]));
        }
    }
}

/// A face set whose DeltazlibInt `coordIndex` is 7 8 9 -1, with only `len` octets of its stream.
fn cut_face(len: usize) -> Vec<u8> {
    // A stored block that is not the last, so that the values end well before the stream does.
    let stream =
        octets("7801 00 1000 efff 00000008 00000009 0000000a 00000000 01 0000 ffff 00fb001c");
    let (size, stream) = (5 + len - 9, hex::encode(&stream[..len]));
    scene(
        "3.1",
        "",
        &[("43", &format!("0b 32 18 {size:02x} 00000004 00 {stream}"))],
    )
}

#[test]
fn a_stream_may_stop_anywhere_after_its_last_value() {
    for len in 23..32 {
        assert_eq!(
            field(&read(cut_face(len)), "coordIndex").to_string(),
            "7 8 9 -1"
        );
        assert_eq!(
            check(&cut_face(len), &ReadOptions::default())
                .unwrap()
                .values,
            4
        );
    }
}

#[test]
fn a_stream_that_stops_before_that_is_blamed_on_its_writer() {
    for len in 4..23 {
        assert_eq!(
            refusal(cut_face(len)),
            "IndexedFaceSet.coordIndex at byte 0x2d: the file is whole, but its writer cut this array short"
        );
    }
}
