//! Every file that a release wrote still opens whole.

mod common;

use common::{Run, Scratch, fixture};

const FOLDER: &str = "released/7592e7c";

/// Each file, what it was made from, and the tolerance that it was written with.
const WRITTEN: &[(&str, &str, f64)] = &[
    ("exact.bcif", "source.cif", 0.0),
    ("exact.bcif.gz", "source.cif", 0.0),
    ("value.bcif", "source.cif", 0.0),
    ("text.cif", "source.cif", 0.0),
    ("portable.x3db", "source.x3d", 0.0),
    ("portable.x3db.gz", "source.x3d", 0.0),
    ("vtk.x3db", "source.x3d", 0.0),
    ("standard.x3db", "source.x3d", 0.0),
    ("portable-quantized.x3db", "source.x3d", 0.01),
    ("vtk-quantized.x3db", "source.x3d", 0.01),
    ("standard-quantized.x3db", "source.x3d", 0.01),
    ("scene.x3d", "source.x3d", 0.0),
    ("order.finf", "source.xml", 0.0),
    ("tight.flvc", "source.vl32", 0.0),
    ("centred.flvc", "source.vl32", 0.0),
    ("model.vl32", "source.vl32", 0.0),
    ("model.vox", "source.vl32", 0.0),
    ("model.qef", "source.vl32", 0.0),
];

fn run(args: &str) -> Run {
    let scratch = Scratch::new();
    let mut command = scratch.command(args.split(' '));
    Run(command.current_dir(fixture(FOLDER)).output().unwrap())
}

fn text(name: &str) -> String {
    std::fs::read_to_string(fixture(FOLDER).join(name)).unwrap()
}

#[test]
fn each_file_has_the_content_of_its_source() {
    for (name, source, tolerance) in WRITTEN {
        run(&format!("diff {source} {name} --tolerance {tolerance}")).ok();
    }
}

#[test]
fn no_file_is_left_out() {
    let others = [
        "attributes.flvc",
        "attributes.csv",
        "model.csv",
        "orders.hex",
    ];
    for entry in fixture(FOLDER).read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_listed = WRITTEN.iter().any(|row| row.0 == name) || others.contains(&&*name);
        assert!(is_listed || name.starts_with("source."), "{name}");
    }
}

// `diff` reads both sides with today's code. The tests below compare with the release's own text.

#[test]
fn cif_keeps_every_spelling() {
    let released = text("text.cif");
    for name in ["exact.bcif", "exact.bcif.gz"] {
        let now = run(&format!("convert {name} - --to cif")).ok();
        assert!(
            now.split_whitespace().eq(released.split_whitespace()),
            "{now}"
        );
    }
}

#[test]
fn x3d_keeps_every_field() {
    let fields = |xml: &str| Vec::from_iter(xml.split('"').map(str::to_owned).skip(1).step_by(2));
    for name in ["portable.x3db", "vtk.x3db", "standard.x3db"] {
        let now = run(&format!("convert {name} - --to x3d")).ok();
        assert_eq!(fields(&now), fields(&text("scene.x3d")), "{name}");
    }
}

#[test]
fn voxels_keep_every_attribute() {
    for (name, table) in [
        ("tight.flvc", "model.csv"),
        ("centred.flvc", "model.csv"),
        ("attributes.flvc", "attributes.csv"),
    ] {
        assert_eq!(run(&format!("convert {name} - --to csv")).ok(), text(table));
    }
}

#[test]
fn rdp_orders_keep_every_field() {
    assert_eq!(run("rdp decode orders.hex").ok(), text("source.jsonl"));
}
