//! Small inputs that would expand without end.

#![cfg(feature = "document")]

mod common;

use common::{binary, differences, octets, read, text, with_memory};
use x3d_fi_encoders::{Dialect, ErrorKind, ReadOptions, check, decode, decode_with, encode};

#[track_caller]
fn assert_over_memory(bytes: impl AsRef<[u8]>, options: &ReadOptions) {
    let bytes = bytes.as_ref();
    for error in [
        decode_with(bytes, options).err(),
        check(bytes, options).err(),
    ] {
        let error = error.expect("the input was read");
        assert!(
            matches!(error.kind(), ErrorKind::MemoryLimit { .. }),
            "{error}"
        );
    }
}

#[test]
fn entities_are_priced_before_they_are_expanded() {
    for seed in ["ha", ""] {
        let levels =
            (1..30).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
        let subset = format!("<!ENTITY e0 '{seed}'>{}", levels.collect::<String>());
        for root in ["<a>&e29;</a>", "<a v='&e29;'/>"] {
            assert_over_memory(
                format!("<!DOCTYPE a [{subset}]>{root}"),
                &ReadOptions::default(),
            );
        }
    }
}

#[test]
fn a_long_entity_used_often_is_refused_before_its_first_use() {
    let (long, uses) = ("x".repeat(100_000), "&e;".repeat(100_000));
    let error = decode(format!("<!DOCTYPE a [<!ENTITY e '{long}'>]><a>{uses}</a>").as_bytes());
    let error = error.unwrap_err();
    assert!(
        matches!(
            error.kind(),
            ErrorKind::MemoryLimit {
                needed: 10_000_000_000..,
                ..
            }
        ),
        "{error}"
    );
}

#[test]
fn every_use_of_a_declaration_counts() {
    let long = "x".repeat(10_000);
    let levels = (1..30).map(|n| {
        format!(
            "<!ENTITY % e{n} '{}'>",
            format!("&#37;e{};", n - 1).repeat(10)
        )
    });
    for (subset, child) in [
        (format!("<!ENTITY e '{long}'>"), "&e;"),
        (format!("<!ATTLIST b v CDATA '{long}'>"), "<b/>"),
        (
            format!("<!ENTITY % e0 ''>{} %e29;", levels.collect::<String>()),
            "",
        ),
    ] {
        let xml = format!("<!DOCTYPE a [{subset}]><a>{}</a>", child.repeat(1000));
        assert_over_memory(xml, &with_memory(1 << 20));
    }
}

#[test]
fn rules_that_add_nothing_to_an_element_cost_it_nothing() {
    let rules = (0..5000).map(|n| format!("<!ATTLIST b v{n} ID #IMPLIED same CDATA ''>"));
    let (rules, children) = (rules.collect::<String>(), "<b/>".repeat(20_000));
    let xml = format!("<!DOCTYPE a [{rules}]><a>{children}</a>");
    let totals = check(xml.as_bytes(), &with_memory(32 << 20)).unwrap();
    assert_eq!(totals.elements, 20_001);
}

#[test]
fn parameters_inside_an_entitys_value_count() {
    let levels = (1..30).map(|n| {
        format!(
            "<!ENTITY % e{n} '{}'>",
            format!("&#37;e{};", n - 1).repeat(10)
        )
    });
    let last = "<!ENTITY % last \"<!ENTITY e '&#37;e29;'>\">%last;";
    let xml = format!(
        "<!DOCTYPE a [<!ENTITY % e0 ''>{}{last}]><a/>",
        levels.collect::<String>()
    );
    assert_over_memory(xml, &with_memory(1 << 20));
}

#[test]
fn every_use_of_a_table_entry_counts() {
    let long = format!("00002710 '{}'", "x".repeat(10_000 + 321));
    let chunk = format!("00002710 '{}'", "x".repeat(10_000 + 259));
    for (first, again) in [
        (format!("93 {chunk}"), "a0"),
        (format!("9c 03 {chunk}"), "a0"),
        (format!("3c 60 {long} f0"), "01 f0"),
        (format!("e1 60 {long} ff"), "e1 80 ff"),
    ] {
        let bytes = |uses| {
            octets(&format!(
                "e0000001 00 3c 00'a' {first} {} ff",
                again.repeat(uses)
            ))
        };
        decode_with(&bytes(10), &with_memory(1 << 20)).unwrap();
        assert_over_memory(bytes(1000), &with_memory(1 << 20));
    }
}

#[test]
fn arrays_and_gzip_count() {
    let xml = format!("<Coordinate point='{}'/>", "0.1 ".repeat(300_000));
    assert_over_memory(&xml, &with_memory(1 << 20));
    assert_over_memory(
        zlib::compress(
            xml.as_bytes(),
            &zlib::Options::new(zlib::Container::Gzip, 1),
        ),
        &with_memory(1 << 20),
    );
    for dialect in [Dialect::Portable, Dialect::Standard] {
        assert_over_memory(binary(&read(&xml), dialect), &with_memory(1 << 20));
    }
}

#[test]
fn nesting_is_bounded_and_never_on_the_stack() {
    let nested = |depth| "<a>".repeat(depth) + "x" + &"</a>".repeat(depth);
    read(nested(4096));
    let mut deep = ReadOptions::default();
    deep.limits.max_depth = 200_000;
    let xml = nested(200_000);
    let document = decode_with(xml.as_bytes(), &deep).unwrap();
    let bytes = encode(&document).unwrap();
    let copy = decode_with(&bytes, &deep).unwrap();
    assert!(text(&copy) == xml && differences(&document, &copy, 0.0).is_empty());
    for error in [decode(nested(4097).as_bytes()), decode(&bytes)].map(Result::unwrap_err) {
        assert!(
            matches!(error.kind(), ErrorKind::DepthLimit { limit: 4096 }),
            "{error}"
        );
    }
}
