//! XML in the form that players and importers need.

#![cfg(feature = "document")]

mod common;

use common::{DIALECTS, binary, differences, read, text};
use x3d_fi_encoders::{Dialect, NodeBuilder};

#[test]
fn source_is_in_a_cdata_section_from_every_dialect() {
    for node in ["Script", "ShaderPart", "ShaderProgram", "script"] {
        let expected = format!("<X3D><{node}>\n<field/><![CDATA[a < b && c]]></{node}></X3D>");
        let plain = format!("<X3D><{node}>\n<field/>a &lt; b &amp;&amp; c</{node}></X3D>");
        for dialect in DIALECTS {
            for xml in [&expected, &plain] {
                assert_eq!(text(&read(binary(&read(xml), dialect))), expected);
            }
        }
    }
}

#[test]
fn source_in_pieces_or_with_carriage_returns_is_one_section() {
    let script = NodeBuilder::new("Script")
        .with_text("a;\r\n")
        .with_text(" ")
        .with_text("b;");
    let document = script.build().unwrap();
    assert_eq!(text(&document), "<Script><![CDATA[a;\r\n b;]]></Script>");
    assert_eq!(differences(&document, &read(text(&document)), 0.0), [""; 0]);
    assert_eq!(
        text(&read("<Script>a<![CDATA[<]]>b</Script>")),
        "<Script><![CDATA[a<b]]></Script>"
    );
}

#[test]
fn source_cannot_end_its_section() {
    let document = read("<Script>a[b[0]]&gt;&lt;Box/&gt;</Script>");
    assert_eq!(differences(&document, &read(text(&document)), 0.0), [""; 0]);
}

#[test]
fn other_text_and_other_documents_stay_as_they_are() {
    for xml in [
        "<Script> <![CDATA[a]]> <![CDATA[b]]> </Script>",
        "<X3D><Text>a</Text><meta>b</meta><Group>\n</Group></X3D>",
        r#"<X3D xmlns:h="urn:h"><h:script>a</h:script><h:meta> </h:meta></X3D>"#,
        "<html><Script>a</Script><meta> </meta></html>",
    ] {
        assert_eq!(text(&read(xml)), xml);
    }
}

#[test]
fn elements_that_x3d_wants_empty_lose_their_white_space() {
    let xml = "<X3D><meta name='a'>\n</meta><ROUTE> </ROUTE><Shape USE='b'>\n</Shape></X3D>";
    assert_eq!(
        text(&read(binary(&read(xml), Dialect::Vtk))),
        r#"<X3D><meta name="a"/><ROUTE/><Shape USE="b"/></X3D>"#
    );
}
