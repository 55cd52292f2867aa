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
        &long("polygon_sc"),
    ];
    let decoded = decodes.map(|args| scratch.run(&format!("rdp decode {args}")).to_string());
    let encoded = encodes.map(|json| scratch.pipe("rdp encode -", json).error());
    insta::assert_snapshot!([decoded.join("\n"), encoded.join("\n")].join("\n"));
}
