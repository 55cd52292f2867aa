//! Scenes that are made of meshes.

mod common;

use common::{assert_near, fixture, meshes_of};
use x3d_mesh::x3d_fi_encoders::{Document, Scene, decode, encode, xml};
use x3d_mesh::{Colors, Mesh, WriteOptions, to_document, to_document_with};

fn triangle() -> Mesh {
    Mesh::new(vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]).with_triangles(vec![[0, 1, 2]])
}

/// The meshes of the document, which must be the same from XML and from `.x3db`.
fn read_back(document: &Document) -> Vec<Mesh> {
    let files = [
        encode(document).unwrap(),
        xml::encode(document).unwrap().into(),
    ];
    let [binary, text] = files.map(|bytes| meshes_of(&Scene::new(decode(&bytes).unwrap())));
    assert_eq!(binary, text);
    binary
}

#[test]
fn meshes_that_were_read_come_back() {
    for name in ["faces", "groups", "sets", "solids"] {
        let given = meshes_of(&fixture(&format!("meshes/{name}.x3d")));
        let found = read_back(&to_document(&given).unwrap());
        assert_eq!(found.len(), given.len());
        for (mut found, given) in found.into_iter().zip(given) {
            assert_near(
                found.positions.as_flattened(),
                given.positions.as_flattened(),
            );
            found.positions.clone_from(&given.positions);
            assert_eq!(found, given);
        }
    }
}

#[test]
fn any_name_comes_back() {
    let names = ["a", "a", "a_2", "", "1 <b> & \"c\" \\", "Å", "Texture"];
    let given = names.map(|name| triangle().with_name(name.into()));
    let document = to_document(&given).unwrap();
    assert_eq!(
        Vec::from_iter(read_back(&document).into_iter().map(|it| it.name)),
        names
    );
    let defs = document.elements().filter_map(|it| it.get("DEF")?.as_str());
    assert_eq!(
        Vec::from_iter(defs),
        ["a", "a_2", "a_2_2", "_1__b_____c___", "_", "Texture"]
    );
}

#[test]
fn a_mesh_of_triangles_and_lines_is_two_shapes() {
    let colors = Colors::Rgb(vec![[1.0, 0.0, 0.0]]);
    let given = triangle()
        .with_lines(vec![[0, 1], [1, 2], [0, 2]])
        .with_face_colors(colors);
    let found = read_back(&to_document(std::slice::from_ref(&given)).unwrap());
    assert_eq!(
        (&found[0].triangles, &found[1].lines),
        (&given.triangles, &given.lines)
    );
    assert_eq!(found[0].colors, Some(Colors::Rgb(vec![[1.0, 0.0, 0.0]; 3])));
    assert_eq!(found[1].color, Some([0.8, 0.8, 0.8, 1.0]));
}

#[test]
fn positions_take_the_simplest_form_that_keeps_them() {
    for (offset, size, tolerance, has_origin, is_double) in [
        (0.1, 1.0, None, false, false),
        (6_000_000.1, 10.0, None, true, false),
        (6_000_000.1, 1e6, None, false, true),
        (0.1, 1.0, Some(0.0), false, true),
    ] {
        let given = Mesh::new(vec![[offset; 3], [offset + size; 3]]);
        let options = WriteOptions::default().with_tolerance(tolerance);
        let built = to_document_with(std::slice::from_ref(&given), &options).unwrap();
        let has = |kind| built.document.elements().any(|it| it.name.as_str() == kind);
        assert_eq!(
            [has("Transform"), has("CoordinateDouble")],
            [has_origin, is_double]
        );
        let found = read_back(&built.document).remove(0).positions;
        let pairs = found
            .as_flattened()
            .iter()
            .zip(given.positions.as_flattened());
        let error = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(error == built.largest_error && error <= 1e-5, "{error}");
    }
}

#[test]
fn a_fault_is_named_with_its_mesh() {
    let grey = |count| Colors::Rgb(vec![[0.5; 3]; count]);
    let faults = [
        triangle()
            .with_triangles(vec![[0, 1, 2], [0, 1, 3]])
            .with_name("Lid".into()),
        triangle().with_lines(vec![[u32::MAX, 0]]),
        Mesh::new(vec![[0.0, f64::NAN, 0.0]]),
        triangle().with_normals(vec![[0.0, 0.0, 1.0]]),
        triangle().with_colors(grey(2)),
        triangle().with_face_colors(grey(3)),
        triangle().with_colors(grey(3)).with_face_colors(grey(1)),
        triangle().with_colors(Colors::Rgb(vec![[255.0; 3]; 3])),
        Mesh::new(vec![[0.0; 3]]).with_uv(vec![[0.0; 2]]),
    ];
    let refusal = |mesh| to_document(&[triangle(), mesh]).unwrap_err().to_string();
    insta::assert_snapshot!(faults.map(refusal).join("\n"));
}
