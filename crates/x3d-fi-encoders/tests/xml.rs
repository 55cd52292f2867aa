//! XML as people save it, and as it must not be.

#![cfg(feature = "document")]

mod common;

use common::{field, read, refusal, sample, text};
use x3d_fi_encoders::{Document, Element, Event, Format, Name, decode, encode, sniff};

#[test]
fn every_way_of_saving_gives_the_same_document() {
    let clean = String::from_utf8(sample("scene.x3d")).unwrap();
    let marked = format!("\u{feff}{clean}");
    let utf_16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let variants: [Vec<u8>; 8] = [
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        format!("\n{}", clean.trim_end()).into(),
        clean.replace("UTF-8", "UTF-16").into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked.replace("UTF-8", "UTF-16"), u16::to_be_bytes),
        utf_16(&clean, u16::to_le_bytes),
    ];
    let gzip = zlib::Options::new(zlib::Container::Gzip, 1);
    for bytes in variants {
        assert_eq!(sniff(&bytes), Some(Format::Xml));
        assert_eq!(read(&bytes), read(&clean));
        assert_eq!(read(zlib::compress(&bytes, &gzip)), read(&clean));
    }
}

#[test]
fn text_is_read_in_the_encoding_that_it_declares() {
    for (label, bytes, expected) in [
        ("iso-8859-1", &b"\xfc\x80"[..], "ü\u{80}"),
        ("csISOLatin1", b"\xfc\x80", "ü\u{80}"),
        ("IBM819", b"\x9f", "\u{9f}"),
        ("Latin-1", b"\xfc", "ü"),
        ("ISO-8859-9", b"\xfd\x80", "ı\u{80}"),
        ("US-ASCII", b"a", "a"),
        ("windows-1252", b"\xfc\x80", "ü€"),
        ("Shift_JIS", b"\x8c\x60", "形"),
    ] {
        let head = format!("<?xml version='1.0' encoding = '{label}'?><a v='");
        assert_eq!(
            field(&read([head.as_bytes(), bytes, b"'/>"].concat()), "v").as_str(),
            Some(expected)
        );
    }
    assert_eq!(
        field(&read(sample("latin1.x3d")), "title").as_str(),
        Some("Würfel")
    );
}

#[test]
fn only_x3d_is_recognized() {
    for head in [
        "<X3D ",
        "<?xml version='1.0'?>\n<!-- <a> -->\n<!DOCTYPE X3D [",
        "<x:X3D>",
    ] {
        assert_eq!(sniff(head.as_bytes()), Some(Format::Xml), "{head}");
    }
    for head in ["", "<X3", "<svg>", "<!DOCTYPE html>", "X3D"] {
        assert_eq!(sniff(head.as_bytes()), None, "{head}");
    }
}

#[test]
fn the_internal_subset_is_honoured() {
    let document = read(
        r#"<!DOCTYPE X3D SYSTEM "never-read.dtd" [
          <!-- a ] in a comment -->
          <!ELEMENT X3D ANY>
          <!ENTITY % more "<!ENTITY side '2.50'>"> %more;
          <!ENTITY % outside SYSTEM "never-read.ent"> %outside;
          <!ENTITY cube "<Box size='&side; &side; &side;'/>&#38;lt;">
          <!ENTITY cube "the first declaration holds">
          <!ATTLIST Box solid (true|false) "false" DEF ID #IMPLIED>
        ]><X3D>&cube;<Box solid="true" DEF="  a " class="a&#10;b
c&amp;"/></X3D>"#,
    );
    insta::assert_snapshot!(text(&document), @r#"
    <!DOCTYPE X3D SYSTEM "never-read.dtd">
    <X3D><Box size="2.5 2.5 2.5" solid="false"/>&lt;<Box solid="true" DEF="a" class="a&#10;b c&amp;"/></X3D>
    "#);
}

#[test]
fn the_first_rule_for_an_attribute_holds() {
    let subset = "<!ATTLIST a b CDATA #IMPLIED c CDATA ' 1 '><!ATTLIST a b CDATA '2' c ID '3' d ID ' 4&#9; '>";
    let document = read(format!("<!DOCTYPE a [{subset}]><a/>"));
    assert_eq!(text(&document), "<!DOCTYPE a>\n<a c=\" 1 \" d=\"4&#9;\"/>");
}

#[test]
fn entities_expand_parameters_and_keep_every_character() {
    let subset = r#"<!ENTITY % in "&#xFEFF;x"><!ENTITY % out "<!ENTITY e '&#37;in;&amp;'>">%out;"#;
    let document = read(format!("<!DOCTYPE a [{subset}]><a>1&e;</a>"));
    assert_eq!(text(&document), "<!DOCTYPE a>\n<a>1\u{feff}x&amp;</a>");
}

#[test]
fn namespaces_are_scoped() {
    let xml = r#"<a xmlns="urn:1" xmlns:p="urn:2"><p:b xmlns:p="urn:3" p:c="" c=""/><p:b/><a xmlns=""/></a>"#;
    let document = read(encode(&read(xml)).unwrap());
    let namespaces: Vec<_> = document
        .elements()
        .map(|element| element.name.namespace())
        .collect();
    assert_eq!(namespaces, ["urn:1", "urn:3", "urn:2", ""]);
    assert_eq!(text(&document), xml);
}

#[test]
fn ill_formed_text_is_refused_with_its_place_and_cause() {
    let inputs: [&[u8]; 36] = [
        b"",
        b"<a>\n <b>",
        b"<a>\n <b></a>",
        b"<a/><a/>",
        b"<a/>x",
        b"<a v='1' v='2'/>",
        b"<a v='1'w='2'/>",
        b"<a v=1/>",
        b"<a v='<'/>",
        b"<a v='x & y'/>",
        b"<a>x & y</a>",
        b"<a>]]></a>",
        b"<a>&#1;</a>",
        b"<a>\x01</a>",
        b"<a>&nbsp;</a>",
        b"<a><!-- -- --></a>",
        b"<1/>",
        b"<p:a/>",
        b"<?xml version='1.0' encoding='UTF-8'?>\n<a v='\xfc'/>",
        b"<?xml version='1.0' encoding='EBCDIC'?><a/>",
        b"<!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><a>&e;</a>",
        b"<!DOCTYPE a [<!ENTITY e '&e;'>]><a v='&e;'/>",
        b"<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>",
        b"<!DOCTYPE a [<!ENTITY % e '&#37;e;'> %e;]><a/>",
        b"<?xml version='1.0' encoding='ascii'?><a v='\xc3\xa9'/>",
        b"<?xml foo?><a/>",
        b"<?xml encoding='UTF-8' version='1.0'?><a/>",
        b"<?xml version='1.0'?><?xml version='1.0'?><a/>",
        b"\xef\xbb\xbf\xef\xbb\xbf<a/>",
        b"<!doctype a><a/>",
        b"<!DOCTYPEa><a/>",
        b"<!DOCTYPE a PUBLIC 'p'><a/>",
        b"<!DOCTYPE a [<!-- -- -->]><a/>",
        b"<!DOCTYPE a [<!ATTLIST a b TEXT #IMPLIED>]><a/>",
        b"<!DOCTYPE a [<!ENTITY % p 'x'><!ENTITY e '%p;'>]><a/>",
        b"<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"&#37;p;\">'>%p;]><a/>",
    ];
    insta::assert_snapshot!(inputs.map(refusal).join("\n"));
}

#[test]
fn no_truncated_file_passes() {
    let bytes = sample("scene.x3d");
    assert!((0..bytes.trim_ascii_end().len()).all(|len| decode(&bytes[..len]).is_err()));
}

#[test]
fn a_document_built_in_code_is_checked_too() {
    let start = |name| Event::Start(Element::new(name));
    let plain = || start(Name::new("a").unwrap());
    assert!(Document::new(vec![plain(), Event::End]).is_ok());
    assert!(Document::new(vec![plain()]).is_err());
    assert!(Document::new(vec![plain(), Event::End, Event::End]).is_err());
    assert!(
        Document::new(vec![
            start(Name::in_namespace("a", "urn:1").unwrap()),
            Event::End
        ])
        .is_err()
    );
    assert!(Name::new("a><b").is_err());
}
