//! Fast Infoset, against octets put together by the standard's rules.

#![cfg(feature = "document")]

mod common;

use common::{binary, field, octets, read, refusal, sample, text};
use x3d_fi_encoders::fast_infoset::Reader;
use x3d_fi_encoders::{
    Array, Dialect, Document, Element, ErrorKind, Event, Format, Name, ReadOptions, Value, decode,
    encode, sniff, xml,
};

const PLAIN: &str = "e0000001 00";
const X3D: &str = "e0000001 20 1000 16 'urn:external-vocabulary'";

#[track_caller]
fn xml_of(head: &str, listing: &str) -> String {
    text(&read(octets(&format!("{head} {listing}"))))
}

#[test]
fn all_ten_built_in_algorithms_and_both_alphabets() {
    for (value, expected) in [
        ("30 01 0aff", "0AFF"),
        ("30 13 'sure'", "c3VyZQ=="),
        ("30 23 0001 fffe", "1 -2"),
        ("30 33 ffffffff", "-1"),
        ("30 47 0000000100000000", "4294967296"),
        ("30 50 38", "true"),
        ("30 68 03 3ed70a3d bf800000 3e49eecc", "0.42 -1 0.1972"),
        ("30 77 3ff8000000000000", "1.5"),
        (
            "30 88 07 00112233445566778899aabbccddeeff",
            "00112233-4455-6677-8899-aabbccddeeff",
        ),
        ("30 90 'x'", "x"),
        ("20 01 1c5f", "1.5"),
        ("20 12 12b30d", "12:30Z"),
        ("13 5f62 0041", "形A"),
        ("ff", ""),
    ] {
        let document = read(octets(&format!("{PLAIN} 7c 00'a' 78 00'v' {value} ff f0")));
        assert_eq!(field(&document, "v").to_string(), expected);
        assert_eq!(read(encode(&document).unwrap()), document, "{value}");
    }
}

#[test]
fn the_writer_picks_the_shortest_spelling_and_reuses_it() {
    let document = read("<a v='1200.50'><a v='1200.50'>砂丘</a><![CDATA[<]]></a>");
    let listing =
        "7c 00'a' 78 00'v' 60 03 1200c50f f0  40 00 80 f0 96 01 78024e18 f0  8c 24 '<' ff";
    assert_eq!(
        encode(&document).unwrap(),
        octets(&format!("{PLAIN} {listing}"))
    );
}

#[test]
fn arrays_arrive_typed_in_a_stream_of_events() {
    let bytes = octets(&format!("{PLAIN} 3c 00'a' 8c 0e 01 00000007 ff"));
    let events: Result<Vec<_>, _> = Reader::new(&bytes, &ReadOptions::default())
        .unwrap()
        .collect();
    let start = Event::Start(Element::new(Name::new("a").unwrap()));
    assert_eq!(
        events.unwrap(),
        [start, Event::Text(Array::Int(vec![7]).into()), Event::End]
    );

    let mut cut = Reader::new(&bytes[..bytes.len() - 2], &ReadOptions::default()).unwrap();
    assert!(matches!(
        [cut.next(), cut.next(), cut.next()],
        [Some(Ok(_)), Some(Err(_)), None]
    ));
}

#[test]
fn an_encoded_value_can_be_added_to_a_table() {
    let found = xml_of(PLAIN, "7c 00'a' 78 00'v' 70 33 00000007 78 00'w' 80 ff f0");
    assert_eq!(found, r#"<a v="7" w="7"/>"#);
}

#[test]
fn every_optional_part_of_the_header() {
    let mut bytes = b"<?xml version='1.0' encoding='finf' standalone='yes'?>".to_vec();
    bytes.extend(octets(
        "e0000001 5f  00 00'k' 00'v'  c2 02'png' 03'view' f0  d1 03'logo' 04'l.png' 00'L' 80 f0
         04'UTF-8' 01 02'1.0'  c7 04'a.dtd' 00'A' e1 01'pi' ff f0  3c 00'a' ca 03'more' 04'm.xml' ff",
    ));
    assert_eq!(sniff(&bytes), Some(Format::FastInfoset));
    let document = read(bytes);
    insta::assert_snapshot!(text(&document), @r#"
    <!DOCTYPE a PUBLIC "A" "a.dtd" [
    <!NOTATION png SYSTEM "view">
    <!ENTITY logo PUBLIC "L" "l.png" NDATA png>
    <!ENTITY more SYSTEM "m.xml">
    ]>
    <?pi?>
    <a>&more;</a>
    "#);
    assert_eq!(read(encode(&document).unwrap()), document);
}

#[test]
fn every_list_of_an_initial_vocabulary() {
    let head = "e0000001 20 0fff  00 02'xyz'  00 27'encoder://web3d.org/RangeIntArrayEncoder'
        00 00'p'  00 04'urn:p'  02 00'a' 00'v' 00'w'  00 01'pi'  00 04'a.dtd'
        00 02'one'  00 02'two'  00 04'three'  00 03 01 01 00  01 00 01 00 02";
    let found = xml_of(
        head,
        "c6 80 f0  78 cf 81 81 f0 00  00 80  01 32 06 08 fffffffb 0001 f0  a0  88 3c 1b  e1 80 80  ff",
    );
    insta::assert_snapshot!(found, @r#"
    <!DOCTYPE p:a SYSTEM "a.dtd">
    <p:a xmlns:p="urn:p" v="one" w="5 6">twoxyz<?pi three?></p:a>
    "#);
}

#[test]
fn a_documents_own_algorithms_follow_the_preloaded_ones() {
    let head = "e0000001 20 1400 16'urn:external-vocabulary' 01 04'urn:x' 27'encoder://web3d.org/RangeIntArrayEncoder'";
    assert_eq!(
        xml_of(head, "43 0b 32 95 08 00000000 09 ff f0"),
        r#"<IndexedFaceSet coordIndex="9"/>"#
    );
    insta::assert_snapshot!(
        refusal(octets(&format!("{head} 43 0b 32 80 00 ff f0"))),
        @"IndexedFaceSet at byte 0x4f: the algorithm `urn:x` is not known"
    );
}

#[test]
fn both_generations_of_xj3d_with_padded_tables_and_a_cut_checksum() {
    for name in ["xj3d.x3db", "xj3d-bbox.x3db"] {
        assert_eq!(
            text(&read(sample(name))),
            concat!(
                r#"<X3D profile="Full" version="3.2"><Scene>"#,
                r#"<PhysicalMaterial metallic="0.25"/><PhysicalMaterial metallic="0.75"/>"#,
                r#"<IndexedFaceSet creaseAngle="0.5" coordIndex="0 1 2 -1 0 2 3 -1">"#,
                r#"<Coordinate point="0 0 0 1 0 0 1 1 0 0 1.5 -2"/></IndexedFaceSet></Scene></X3D>"#
            )
        );
    }
}

#[test]
fn the_shift_applies_to_attributes_before_the_one_that_shows_it() {
    assert_eq!(
        xml_of(X3D, "60 6a 35 81 40 b0 ff ff f0"),
        r#"<X3D bboxDisplay="true" profile=""/>"#
    );
    assert_eq!(
        xml_of(X3D, "60 6a 35 81 40 af ff ff f0"),
        r#"<X3D AS="true" profile=""/>"#
    );
}

#[test]
fn index_234_is_an_added_name_if_there_is_one_and_else_xj3ds_own() {
    assert_eq!(xml_of(X3D, "3c 00'a' 20 c9 ff f0"), "<a><a/></a>");
    assert_eq!(xml_of(X3D, "20 c9 ff"), "<MatrixTransform/>");
}

#[test]
fn vtks_undefined_chunk_is_a_line_end() {
    assert_eq!(xml_of(X3D, "20 6a a0 ff"), "<X3D>\n</X3D>");
}

#[test]
fn a_doctype_that_java_swapped_is_put_right() {
    for listing in [
        "c7 0b'-//A//DTD B/' 04'a.dtd'",
        "c7 04'a.dtd' 0b'-//A//DTD B/'",
    ] {
        let found = xml_of(PLAIN, &format!("{listing} f0 3c 00'a' ff"));
        assert_eq!(
            found,
            "<!DOCTYPE a PUBLIC \"-//A//DTD B/\" \"a.dtd\">\n<a/>"
        );
    }
}

#[test]
fn tables_grow_through_every_form_of_index() {
    let children = (0..9000)
        .chain(0..9000)
        .map(|n| format!("<e{n} a{n}='v{n}'>t{n}</e{n}>"));
    let document = read(format!("<X3D>{}</X3D>", children.collect::<String>()));
    for dialect in common::DIALECTS {
        assert!(read(binary(&document, dialect)) == document, "{dialect}");
    }
}

#[test]
fn faults_are_named_with_their_place() {
    let listings = [
        "e0000002 00".to_owned(),
        "e0000001 20 1000 04'urn:x'".into(),
        format!("{PLAIN} f0"),
        format!("{PLAIN} 3c 00'a' f0"),
        format!("{PLAIN} 3c 00'a' ff 00"),
        format!("{PLAIN} 3c 00'a' f0 00 ff"),
        format!("{PLAIN} 05"),
        format!("{PLAIN} 80 'x'"),
        format!("{PLAIN} 3c 02'a b' ff"),
        format!("{PLAIN} 3c 00 ff ff"),
        format!("{PLAIN} 3f 00'p' 00'u' 00'a' ff"),
        format!("{PLAIN} 7c 00'a' 78 00'v' ff 00 ff ff f0"),
        format!("{PLAIN} 7c 00'a' 78 00'v' 32 10 00 ff f0"),
        format!("{X3D} 48 18 30 62 000000 ff f0"),
    ];
    insta::assert_snapshot!(listings.map(|listing| refusal(octets(&listing))).join("\n"));
}

#[test]
fn no_truncated_file_passes() {
    for name in [
        "portable.x3db",
        "standard.x3db",
        "vtk-export.x3db",
        "order.finf",
    ] {
        let bytes = sample(name);
        for len in 1..bytes.len() {
            let error = decode(&bytes[..len]).unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::Truncated),
                "{name} at {len}: {error}"
            );
        }
    }
}

fn with_child(child: Event) -> Document {
    let root = Element::new(Name::new("a").unwrap());
    Document::new(vec![Event::Start(root), child, Event::End]).unwrap()
}

#[test]
fn whatever_a_binary_file_holds_its_xml_reads_back_the_same() {
    const AWKWARD: &str = " ]]> <&>\"' \t\n\r\n-- ";
    let element = Element::new(Name::new("a").unwrap()).with(Name::new("v").unwrap(), AWKWARD);
    let events = vec![
        Event::Start(element),
        Event::Text(AWKWARD.into()),
        Event::End,
    ];
    let document = read(binary(&Document::new(events).unwrap(), Dialect::Portable));
    assert_eq!(read(text(&document)), document);

    let sections = read(text(&with_child(Event::CData(AWKWARD.into()))));
    let parts = sections.events().iter().map(|event| match event {
        Event::CData(text) | Event::Text(Value::Text(text)) => text,
        _ => "",
    });
    assert_eq!(parts.collect::<String>(), AWKWARD);
}

#[test]
fn what_xml_cannot_hold_is_an_error() {
    let instruction = Event::Instruction {
        target: "p".into(),
        content: "?>".into(),
    };
    let children = [
        Event::Comment("a -- b".into()),
        Event::Comment("a-".into()),
        Event::Text("\u{1}".into()),
        Event::CData("\u{ffff}".into()),
        instruction,
    ];
    let messages = children.map(|child| {
        let error = xml::encode(&read(encode(&with_child(child)).unwrap())).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Unrepresentable(_)));
        error.to_string()
    });
    insta::assert_snapshot!(messages.join("\n"));
}
