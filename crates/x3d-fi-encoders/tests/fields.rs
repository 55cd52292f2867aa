//! Field types, their text, and the comparison of scenes by them.

#![cfg(feature = "document")]

mod common;

use common::{differences, field, read, text};
use x3d_fi_encoders::{Array, FieldType, Value};

fn parse(field_type: &str, text: &str) -> Option<Array> {
    FieldType::from_name(field_type).unwrap().parse(text)
}

#[test]
fn integers_may_be_hexadecimal_and_pixels_unsigned() {
    let ints = |values: &[i32]| Some(Array::Int(values.into()));
    assert_eq!(
        parse("MFInt32", "+1,0x1f\t-0X10 0xFFFFFFFF -2147483648"),
        ints(&[1, 31, -16, -1, i32::MIN])
    );
    assert_eq!(
        parse("SFImage", "2 1 4 0xFF0000FF 4278190335"),
        ints(&[2, 1, 4, -16776961, -16776961])
    );
    assert_eq!(
        parse("MFImage", "0 0 0, 1 1 1 255"),
        ints(&[0, 0, 0, 1, 1, 1, 255])
    );
}

#[test]
fn a_value_that_does_not_fit_its_type_stays_text() {
    for (field_type, value) in [
        ("SFInt32", "2147483648"),
        ("SFInt32", "1.0"),
        ("SFInt32", "1 2"),
        ("MFInt32", "0x"),
        ("MFInt32", "1-2"),
        ("SFFloat", "1e39"),
        ("SFFloat", "1.5m"),
        ("SFVec3f", "1 2"),
        ("MFVec3f", "1 2 3 4"),
        ("MFVec2f", "\"1 2"),
        ("MFFloat", " "),
        ("SFBool", "TRUE"),
        ("SFImage", "2 2 1 0"),
        ("SFImage", "0 0 0 0 0 0"),
        ("SFString", "1"),
        ("SFNothing", "1.0"),
    ] {
        let document = read(format!("<field value='{value}' type='{field_type}'/>"));
        assert_eq!(
            field(&document, "value").as_str(),
            Some(value),
            "{field_type}"
        );
    }
}

#[test]
fn only_x3ds_own_nodes_and_fields_have_types() {
    for xml in [
        "<X3D><Crate size='1.0 2 3'/></X3D>",
        "<X3D><Sphere size='1.0 2 3'/></X3D>",
        "<X3D><s:Box xmlns:s='urn:s' size='1.0 2 3'/></X3D>",
        "<order><Box size='1.0 2 3'/></order>",
    ] {
        assert_eq!(field(&read(xml), "size").as_str(), Some("1.0 2 3"));
    }
    let in_namespace = read("<X3D xmlns='urn:x3d'><Box size='1.0 2 3'/></X3D>");
    assert_eq!(
        *field(&in_namespace, "size"),
        Array::Float(vec![1.0, 2.0, 3.0]).into()
    );
}

#[test]
fn a_field_value_takes_the_type_of_the_prototype_in_scope() {
    let declare = |field_type, body: &str| {
        format!(
            "<ProtoDeclare name='P'><ProtoInterface><field name='f' type='{field_type}'/></ProtoInterface><ProtoBody>{body}</ProtoBody></ProtoDeclare>"
        )
    };
    let instance = |name| {
        format!("<ProtoInstance name='{name}'><fieldValue value='1' name='f'/></ProtoInstance>")
    };
    let outer = declare("SFDouble", &(declare("SFInt32", "") + &instance("P")));
    let external =
        "<ExternProtoDeclare name='E'><field name='f' type='SFFloat'/></ExternProtoDeclare>";
    let document = read(format!(
        "<X3D>{outer}{external}{}</X3D>",
        ["P", "E", "Q"].map(instance).concat()
    ));
    let found: Vec<_> = document
        .elements()
        .filter_map(|element| element.get("value").cloned())
        .collect();
    let typed = [
        Array::Int(vec![1]),
        Array::Double(vec![1.0]),
        Array::Float(vec![1.0]),
    ]
    .map(Value::from);
    assert_eq!(found, [&typed[..], &["1".into()]].concat());
}

#[test]
fn numbers_are_written_with_their_shortest_digits() {
    let document = read(
        "<X3D><MetadataFloat value='4.19999986886978149e-01, 1.0, -0.0, 1e-7, 3e38, -INF, NaN'/>
<MetadataDouble value='0.10 1700000000.123456'/><PixelTexture image='2 1 3 255 0x1ff00ff'/></X3D>",
    );
    insta::assert_snapshot!(text(&document), @r#"
    <X3D><MetadataFloat value="0.42 1 -0 1e-7 3e+38 -INF NaN"/>
    <MetadataDouble value="0.1 1700000000.123456"/><PixelTexture image="2 1 3 0x0000FF 0x1FF00FF"/></X3D>
    "#);
}

#[test]
fn long_arrays_are_parsed_and_printed_whole() {
    let words: Vec<_> = (0..300_000)
        .map(|at: i32| (at * 7 - 1000).to_string())
        .collect();
    let document = read(format!(
        "<MetadataInteger value='\n{},'/>",
        words.join(",\r\n ")
    ));
    assert!(field(&document, "value").as_str().is_none());
    assert!(text(&document) == format!("<MetadataInteger value=\"{}\"/>", words.join(" ")));

    let spoiled = read(format!(
        "<MetadataInteger value='{}\nx'/>",
        words.join("\n")
    ));
    assert!(field(&spoiled, "value").as_str() == Some(&(words.join(" ") + " x")));
}

#[test]
fn numbers_can_be_had_from_text_and_from_arrays() {
    for value in [
        Value::from("1, 2"),
        Array::Short(vec![1, 2]).into(),
        Array::Float(vec![1.0, 2.0]).into(),
    ] {
        assert_eq!(value.floats().unwrap()[..], [1.0, 2.0]);
        assert_eq!(value.doubles().unwrap()[..], [1.0, 2.0]);
        assert_eq!(value.ints().unwrap()[..], [1, 2]);
        assert_eq!(value.bools(), None);
    }
}

#[test]
fn a_float_becomes_the_double_that_it_prints_as() {
    let floats = Value::from([0.1_f32, -1234.567, 1e-30, 3e38, f32::NEG_INFINITY]);
    assert_eq!(
        floats.doubles().unwrap()[..],
        [0.1, -1234.567, 1e-30, 3e38, f64::NEG_INFINITY]
    );
}

#[test]
fn values_are_made_from_vectors_and_strings() {
    assert_eq!(
        Value::from(vec![[1_f32, 2.0], [3.0, 4.0]]),
        Array::Float(vec![1.0, 2.0, 3.0, 4.0]).into()
    );
    assert_eq!(Value::from(&[0.5][..]), Array::Double(vec![0.5]).into());
    assert_eq!(Value::from(vec![1, -1]), Array::Int(vec![1, -1]).into());
    assert_eq!(Value::from(true), Array::Boolean(vec![true]).into());
    assert_eq!(Value::from(String::from("a b")).as_str(), Some("a b"));

    let strings = ["say \"a\"", "", r"\\host\"];
    let list = Value::from(strings);
    assert_eq!(list.as_str(), Some(r#""say \"a\"" "" "\\\\host\\""#));
    assert_eq!(list.strings().unwrap(), strings);
    assert_eq!(
        Value::from(r#""C:\a.png","b""#).strings().unwrap(),
        [r"C:\a.png", "b"]
    );
    assert_eq!(Value::from("bare").strings(), None);
}

#[test]
fn layout_and_spelling_are_not_differences() {
    let first = read(
        r#"<X3D><!--a--><Text string='"a" "b\""' length='1.0 NaN'/><Script> go </Script></X3D>"#,
    );
    let second = read(
        r#"<X3D xmlns='urn:x3d'> <Text length='1,NaN' string='"a", "b\""'/> <Script><![CDATA[go]]></Script></X3D>"#,
    );
    assert_eq!(differences(&first, &second, 0.0), [""; 0]);
}

#[test]
fn differences_are_named_by_their_path() {
    let first = read(
        r#"<X3D><Box/><Box size='1 2 3' solid='true' DEF='a'/><Text string='"a b"' length='1'/><Script>go</Script><Cone/></X3D>"#,
    );
    let second = read(
        r#"<X3D><Box/><Box size='1 2.5 3.25' solid='false' USE='a'/><Text string='"a  b"' length='1 1'/><Script>stop</Script></X3D>"#,
    );
    let found = differences(&first, &second, 0.0);
    insta::assert_snapshot!(found.join("\n"));
}
