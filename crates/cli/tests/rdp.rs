//! `deltapack rdp`.

mod common;

use common::Scratch;

#[test]
fn a_bare_field_goes_both_ways() {
    let scratch = Scratch::new();
    let json = scratch
        .run("rdp decode --count 3 --base=234,326 8809260977")
        .ok();
    assert_eq!(json, "{\"points\":[[234,335],[272,344],[272,335]]}\n");
    assert_eq!(
        scratch.pipe("rdp encode --base=234,326 -", json).ok(),
        "8809260977\n"
    );
    assert_eq!(
        scratch.run("rdp decode --count 1 --base -5,-6 80 09").ok(),
        "{\"points\":[[-5,3]]}\n"
    );
}

#[test]
fn orders_go_both_ways_from_hex_or_raw_bytes() {
    let scratch = Scratch::with(&["rdp/samples/shapes.jsonl", "rdp/samples/shapes.hex"]);
    let hex = scratch.run("rdp encode shapes.jsonl").ok();
    assert_eq!(hex.as_bytes(), scratch.read("shapes.hex"));
    scratch.write("raw.bin", hex::decode(hex.trim()).unwrap());
    for input in ["shapes.hex", "raw.bin", "-", &hex] {
        let json = scratch.pipe(&format!("rdp decode {input}"), &hex).ok();
        assert_eq!(json.as_bytes(), scratch.read("shapes.jsonl"));
    }
}

#[test]
fn shapes_are_drawn() {
    let scratch = Scratch::with(&["rdp/samples/shapes.hex"]);
    assert_eq!(
        scratch
            .run("rdp decode --svg out.svg shapes.hex")
            .ok()
            .lines()
            .count(),
        4
    );
    let svg = scratch.run("rdp decode --svg - shapes.hex").ok();
    assert_eq!(svg.as_bytes(), scratch.read("out.svg"));
    insta::assert_snapshot!(svg);
}

const LINE: &str = "091677030004000dff00000103000a05";

/// The value of `key` in each printed line, as JSON.
fn column(lines: &str, key: &str) -> String {
    let value = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()[key].to_string();
    lines.lines().map(value).collect::<Vec<_>>().join(" ")
}

#[test]
fn other_orders_are_stepped_over_or_listed() {
    let scratch = Scratch::with(&["rdp/samples/update.hex"]);
    let shapes = scratch.run("rdp decode update.hex").ok();
    assert_eq!(column(&shapes, "points"), "[[13,9]] [[30,2],[30,12]]");
    let all = scratch.run("rdp decode --all update.hex").ok();
    assert_eq!(column(&all, "length"), "5 20 15 16 8 17 5");
    insta::assert_snapshot!(all);

    let encoded = scratch.pipe("rdp encode -", all);
    assert!(encoded.to_string().contains("left out 5 orders"));
    assert_eq!(scratch.pipe("rdp decode -", encoded.ok()).ok(), shapes);
}

#[test]
fn a_shape_is_found_after_a_rectangle_or_a_frame_marker() {
    let scratch = Scratch::new();
    for (hex, lengths, starts) in [
        (
            format!("{LINE} 090a0f0100010005000500 0916010000"),
            "16 11 5",
            "[3,4] [0,4]",
        ),
        (format!("3600000000 {LINE}"), "5 16", "[3,4]"),
    ] {
        assert_eq!(
            column(&scratch.pipe("rdp decode --all -", &hex).ok(), "length"),
            lengths
        );
        assert_eq!(
            column(&scratch.pipe("rdp decode -", &hex).ok(), "start"),
            starts
        );
    }
}

#[test]
fn a_count_needs_its_flag() {
    let scratch = Scratch::new();
    let counted = scratch.run(&format!("rdp decode --counted 0100 {LINE}"));
    assert_eq!(
        counted.to_string(),
        scratch.run(&format!("rdp decode {LINE}")).to_string()
    );
    let error = scratch.run(&format!("rdp decode 0100 {LINE}")).error();
    assert!(error.ends_with("needs --counted"), "{error}");
    // A count of 1 and one surface switch also pass for two PatBlt orders.
    let misread = scratch.run("rdp decode 0100 02 ffc1");
    assert!(misread.0.status.success() && misread.to_string().contains("needs --counted"));
}

#[test]
fn a_drawing_is_clipped_to_each_shape_s_bounds() {
    let scratch = Scratch::new();
    let clipped = "0d16770f0000000005000500030004000dff00000103000a05";
    // The same line again: under the same bounds, then under sides that cross.
    let svg = scratch
        .run(&format!("rdp decode --svg - {clipped} 65 45010900"))
        .ok();
    assert_eq!(
        svg.matches("<g clip-path=\"url(#clip0)\"><polyline points=\"3,4 13,9\"")
            .count(),
        2
    );
    assert!(svg.contains(r#"<clipPath id="clip0"><rect x="0" y="0" width="6" height="6"/>"#));
    assert!(svg.contains(r#"<clipPath id="clip1"><rect x="9" y="0" width="0" height="6"/>"#));
    assert!(svg.contains(r#"viewBox="-7 -6 22 21""#), "{svg}");
}

fn long(kind: &str) -> String {
    let points: Vec<_> = (1..=60).map(|x| [x, 0]).collect();
    format!(r#"{{"type":"{kind}","start":[0,0],"points":{points:?}}}"#)
}

#[test]
fn a_long_polyline_is_cut_unless_oversize_is_allowed() {
    let scratch = Scratch::new();
    for (flag, orders) in [("", 2), ("--oversize", 1)] {
        let run = scratch.pipe(&format!("rdp encode {flag} -"), long("polyline"));
        assert_eq!(run.0.stderr.is_empty(), orders == 1);
        assert_eq!(
            scratch.pipe("rdp decode -", run.ok()).ok().lines().count(),
            orders
        );
    }
}

#[test]
fn messages() {
    let scratch = Scratch::new();
    scratch.write("capture.pcap", b"\xd4\xc3\xb2\xa1\x02\0");
    let decodes = [
        "--count 2147483648 8809",
        "--count 1 800900",
        "0916640d0103000102 090a",
        "0916640d0103000102 0110ff",
        "3600000000",
        "41",
        "01640d0103000102",
        "--counted 0200 3600000000",
        "--counted 3600000000",
        "orders.hex",
        "capture.pcap",
    ];
    let encodes = [
        "{\"points\":[[1,2]]}\n{\"points\":[[20000,0]]}",
        "{\"points\":[[1,2,3]]}",
        "{\"points\":[],\"rop2\":1}",
        "{\"type\":\"polyline\",\"points\":[]}",
        "{\"type\":\"polyline\",\"start\":[0,0],\"points\":[],\"fill_mode\":1}",
        "{\"type\":\"polyline\",\"start\":[0,0],\"points\":[]}\n{\"points\":[]}",
        "{\"type\":\"line_to\",\"start\":[0,0],\"points\":[]}",
        "{\"class\":\"primary\",\"type\":\"polyline\"}",
        &long("polygon_sc"),
    ];
    let decoded = decodes.map(|args| scratch.run(&format!("rdp decode {args}")).to_string());
    let encoded = encodes.map(|json| scratch.pipe("rdp encode -", json).error());
    insta::assert_snapshot!([decoded.join("\n"), encoded.join("\n")].join("\n"));
}
