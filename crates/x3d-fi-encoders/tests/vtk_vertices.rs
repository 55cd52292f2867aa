//! VTK's export of vertex cells, which is not well-formed. The files are by VTK 9.7.2.

#![cfg(feature = "document")]

mod common;

use common::{differences, read, refusal, text};
use x3d_fi_encoders::{ReadOptions, Scene, check_with_warnings, decode, fast_infoset};

const NAMES: [&str; 2] = ["vertices.x3db", "vertices.x3d"];

fn export(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/x3d/vtk");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

#[test]
fn each_actor_and_block_is_where_vtk_meant_it() {
    for name in NAMES {
        let scene = Scene::new(read(export(name)));
        let parents = |kind| {
            let found = scene.find_all(kind).map(|it| it.parent().unwrap());
            Vec::from_iter(found.map(|parent| parent.name()))
        };
        assert_eq!(scene.find_def("ROOT").unwrap().children().count(), 4);
        assert_eq!(parents("Group"), ["Transform"; 2]);
        assert_eq!(parents("ROUTE"), ["Scene"; 2]);
    }
}

#[test]
fn colours_get_their_name_if_each_point_has_one() {
    for name in NAMES {
        let scene = Scene::new(read(export(name)));
        let sets = scene.find_all("PointSet");
        let colors = sets.flat_map(|set| set.find_all("Color"));
        let fields = Vec::from_iter(colors.map(|it| it.element().attributes[0].name.as_str()));
        assert_eq!(fields, ["color", "color", "point"]);
    }
}

#[test]
fn every_way_of_reading_warns_and_what_is_written_is_whole() {
    let warning = "VTK has left 3 PointSet nodes open; each is taken to end with its shape";
    let options = ReadOptions::default();
    for bytes in NAMES.map(export) {
        let document = read(&bytes);
        assert_eq!(document.warnings()[0].to_string(), warning);
        let (_, checked) = check_with_warnings(&bytes, &options).unwrap();
        assert_eq!(checked, document.warnings());
        let again = read(text(&document));
        assert_eq!(differences(&document, &again, 0.0), [""; 0]);
        assert_eq!(again.warnings(), []);
    }
    let summary = fast_infoset::inspect(&export(NAMES[0]), 1, &options).unwrap();
    assert_eq!(summary.warnings[0].to_string(), warning);
}

#[test]
fn a_file_that_is_cut_or_not_by_vtk_stays_an_error() {
    for bytes in NAMES.map(export) {
        for len in 0..bytes.trim_ascii_end().len() {
            assert!(decode(&bytes[..len]).is_err(), "{len} bytes");
        }
    }
    let xml = String::from_utf8(export(NAMES[1])).unwrap();
    assert!(refusal(xml.replace("Visualization", "")).ends_with("the input ends early"));
}

#[test]
fn a_well_formed_file_keeps_its_nesting() {
    let xml = String::from_utf8(export(NAMES[1])).unwrap();
    let closed = read(xml + "</Transform></Scene></X3D>");
    assert_eq!(closed.warnings(), []);
    let scene = Scene::new(closed);
    assert_eq!(scene.find_def("ROOT").unwrap().children().count(), 1);
}
