//! What the tests share.

// Each test file uses its own part of this.
#![allow(dead_code)]

use glam::DVec3;
use x3d_mesh::x3d_fi_encoders::{Scene, decode};
use x3d_mesh::{Mesh, Model};

/// The unit square at z = 0, counter-clockwise.
pub(crate) const SQUARE: &str = "<Coordinate point='0 0 0, 1 0 0, 1 1 0, 0 1 0'/>";
/// A shape of the one point (1, 2, 3).
pub(crate) const DOT: &str = "<Shape><PointSet><Coordinate point='1 2 3'/></PointSet></Shape>";

pub(crate) fn fixture(path: &str) -> Scene {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/x3d");
    Scene::new(decode(&std::fs::read(format!("{folder}/{path}")).unwrap()).unwrap())
}

/// A scene of `nodes`, unless they are a whole one.
#[track_caller]
pub(crate) fn scene(nodes: &str) -> Scene {
    let xml = match nodes.starts_with("<X3D") {
        true => nodes.into(),
        false => format!("<X3D><Scene>{nodes}</Scene></X3D>"),
    };
    Scene::new(decode(xml.as_bytes()).unwrap())
}

#[track_caller]
pub(crate) fn meshes_of(scene: &Scene) -> Vec<Mesh> {
    Model::new(scene).unwrap().meshes().unwrap()
}

#[track_caller]
pub(crate) fn meshes(nodes: &str) -> Vec<Mesh> {
    meshes_of(&scene(nodes))
}

/// That of a shape with `content`.
#[track_caller]
pub(crate) fn mesh(content: &str) -> Mesh {
    meshes(&format!("<Shape>{content}</Shape>")).remove(0)
}

#[track_caller]
pub(crate) fn omitted(nodes: &str) -> String {
    Model::new(&scene(nodes)).unwrap().omitted().to_string()
}

/// For each triangle, its area times the direction of its front.
pub(crate) fn fronts(mesh: &Mesh) -> impl Iterator<Item = DVec3> {
    mesh.triangles.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|at| DVec3::from(mesh.positions[at as usize]));
        (b - a).cross(c - a) / 2.0
    })
}

pub(crate) fn area(mesh: &Mesh) -> f64 {
    fronts(mesh).map(DVec3::length).sum()
}

/// Negative if the fronts look inwards.
pub(crate) fn volume(mesh: &Mesh) -> f64 {
    let corners = mesh
        .triangles
        .iter()
        .map(|it| mesh.positions[it[0] as usize]);
    let cones = fronts(mesh).zip(corners);
    cones
        .map(|(front, corner)| front.dot(corner.into()) / 3.0)
        .sum()
}

#[track_caller]
pub(crate) fn assert_near<T: Copy + Into<f64> + std::fmt::Debug>(found: &[T], expected: &[f64]) {
    let is_near = |(&a, b): (&T, &f64)| (a.into() - b).abs() <= 1e-4 * b.abs().max(1.0);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} is not {expected:?}"
    );
}
