//! A tolerance is a length: which fields it moves, and how far.

#![cfg(feature = "document")]

mod common;

use common::{DIALECTS, differences, options, read};
use x3d_fi_encoders::{Array, Dialect, Document, FieldType, Scene, fast_infoset};

const FRACTION: f64 = 1.0 / 1024.0;

/// `tag` in a scene, with `count` numbers from 0 to 1 in the place of `#`, each `shift` higher.
fn scene(tag: &str, count: usize, shift: f32) -> Document {
    let mut random = fastrand::Rng::with_seed(5);
    let numbers: Vec<_> = (0..count)
        .map(|_| (random.f32() + shift).to_string())
        .collect();
    read(format!(
        "<X3D>{}</X3D>",
        tag.replace('#', &numbers.join(" "))
    ))
}

/// Every float and double of a document, however it is stored.
fn numbers(document: &Document) -> Vec<f64> {
    let scene = Scene::new(document.clone());
    let mut all = Vec::new();
    for node in (0..).map_while(|index| scene.node(index)) {
        for attribute in &node.element().attributes {
            match node.array(attribute.name.as_str()).as_deref() {
                Some(Array::Float(values)) => all.extend(values.iter().map(|&it| f64::from(it))),
                Some(Array::Double(values)) => all.extend(values),
                _ => {}
            }
        }
    }
    all
}

/// Asserts that the writer uses `allowance` of `tolerance` and no more, and that `diff` does too.
#[track_caller]
fn assert_allows(tag: &str, count: usize, tolerance: f64, allowance: f64) {
    let document = scene(tag, count, 0.0);
    assert_eq!(numbers(&document).len(), count, "{tag}");
    for dialect in DIALECTS {
        let mut bytes = Vec::new();
        let options = options(dialect, Some(tolerance));
        let report = fast_infoset::write(&document, &mut bytes, &options).unwrap();
        let copy = read(bytes);
        let pairs = numbers(&document).into_iter().zip(numbers(&copy));
        let moved = pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert_eq!(moved, report.largest_error, "{tag} in {dialect}");
        assert!(moved <= allowance, "{tag} in {dialect}: {moved}");
        // Only this dialect rounds doubles too.
        assert!(
            dialect != Dialect::Standard || moved >= allowance / 4.0,
            "{tag}: {moved}"
        );
        assert_eq!(differences(&document, &copy, tolerance), [""; 0]);
    }
    let shifted = |shift: f64| differences(&document, &scene(tag, count, shift as f32), tolerance);
    assert_eq!(shifted(0.9 * allowance), [""; 0], "{tag}");
    assert_eq!(shifted(1.1 * allowance + 1e-6).len(), 1, "{tag}");
}

#[test]
fn lists_of_positions_and_heights_take_the_whole_tolerance() {
    for tag in [
        "<Coordinate point='#'/>",
        "<coordinate POINT='#'/>",
        "<CoordinateDouble point='#'/>",
        "<CoordinateInterpolator keyValue='#'/>",
        "<ElevationGrid height='#'/>",
        "<GeoElevationGrid height='#'/>",
        "<Polyline2D lineSegments='#'/>",
        r#"<GeoCoordinate point='#' geoSystem='"UTM" "Z10"'/>"#,
        r#"<GeoCoordinate geoSystem='"GC"' point='#'/>"#,
    ] {
        assert_allows(tag, 120, 0.05, 0.05);
    }
}

#[test]
fn colours_normals_and_texture_coordinates_move_by_a_1024th_at_most() {
    for tag in [
        "<Color color='#'/>",
        "<ColorRGBA color='#'/>",
        "<ColorInterpolator keyValue='#'/>",
        "<Background skyColor='#'/>",
        "<normal vector='#'/>",
        "<NormalInterpolator keyValue='#'/>",
        "<TextureCoordinate point='#'/>",
        "<TextureCoordinate3D point='#'/>",
        "<ProtoDeclare name='P'><ProtoInterface><field name='f' type='MFColor'/></ProtoInterface></ProtoDeclare>\
         <ProtoInstance name='P'><fieldValue name='f' value='#'/></ProtoInstance>",
    ] {
        assert_allows(tag, 120, 0.5, FRACTION);
        assert_allows(tag, 120, 1e-4, 1e-4);
    }
}

#[test]
fn other_lists_stay_exact() {
    for tag in [
        "<CoordinateInterpolator key='#'/>",
        "<ScalarInterpolator keyValue='#'/>",
        "<PositionInterpolator keyValue='#'/>",
        "<OrientationInterpolator keyValue='#'/>",
        "<Extrusion spine='#'/>",
        "<Extrusion crossSection='#'/>",
        "<Extrusion scale='#'/>",
        "<NurbsCurve knot='#'/>",
        "<NurbsCurve2D controlPoint='#'/>",
        "<MetadataFloat value='#'/>",
        "<MetadataDouble value='#'/>",
        "<GeoCoordinate point='#'/>",
        r#"<GeoCoordinate geoSystem='"GD" "WE"' point='#'/>"#,
        "<Script><field name='point' type='MFVec3f' value='#'/></Script>",
    ] {
        assert_allows(tag, 120, 0.5, 0.0);
    }
}

#[test]
fn single_values_stay_exact() {
    for (node, field) in [
        ("Transform", "scale"),
        ("Transform", "rotation"),
        ("Transform", "translation"),
        ("Viewpoint", "fieldOfView"),
        ("Material", "diffuseColor"),
        ("GeoLocation", "geoCoords"),
        ("TextureTransformMatrix3D", "matrix"),
    ] {
        let count = FieldType::of(node, field).unwrap().components();
        assert_allows(&format!("<{node} {field}='#'/>"), count, 0.5, 0.0);
    }
}

#[test]
fn a_difference_says_what_its_field_was_allowed() {
    let scene = |[a, b]: [f32; 2]| {
        read(format!(
            "<X3D><Transform scale='{a} 1 1'/><Color color='{a} {b} 0'/><Coordinate point='{a} {b} 0'/>\
             <x:Coordinate xmlns:x='urn:other' point='{a} 0 0'/></X3D>"
        ))
    };
    insta::assert_snapshot!(differences(&scene([0.0005, 0.5]), &scene([0.0, 0.75]), 0.01).join("\n"), @"
    /X3D/Transform/@scale: 0.0005 against 0.0 at index 0 (1 of 3 values differ); the tolerance does not apply to this field
    /X3D/Color/@color: 0.5 against 0.75 at index 1 (1 of 3 values differ); this field may differ by 0.0009765625 at most
    /X3D/Coordinate/@point: 0.5 against 0.75 at index 1 (1 of 3 values differ)
    /X3D/x:Coordinate/@point: `0.0005 0 0` against `0 0 0`
    ");
}
