//! A few numbers that stand for a shape, and that do not depend on how it was cut into triangles.

use anyhow::{Result, ensure};
use glam::DVec3;
use serde::Deserialize;
use x3d_mesh::Mesh;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Measures {
    /// A sphere, a cone or a cylinder, which each program cuts up in its own way.
    pub(super) is_curved: bool,
    min: [f64; 3],
    max: [f64; 3],
    pub(super) area: f64,
    pub(super) length: f64,
    pub(super) points: f64,
    /// The means over the shape, if it has them: of the triangles' fronts, and of the vertices' values.
    facing: Option<Vec<f64>>,
    color: Option<Vec<f64>>,
    uv: Option<Vec<f64>>,
}

impl Measures {
    pub(super) fn of(mesh: &Mesh) -> Self {
        let point = |vertex: u32| DVec3::from_array(mesh.positions[vertex as usize]);
        let all = Vec::from_iter(0..mesh.positions.len() as u32);
        let across =
            |it: &[u32]| (point(it[1]) - point(it[0])).cross(point(it[2]) - point(it[0])) / 2.0;
        let (corners, vertices) = match (&mesh.triangles[..], &mesh.lines[..]) {
            ([], []) => (1, &all[..]),
            ([], lines) => (2, lines.as_flattened()),
            (triangles, _) => (3, triangles.as_flattened()),
        };
        let size = |it: &[u32]| match *it {
            [_] => 1.0,
            [from, to] => point(from).distance(point(to)),
            _ => across(it).length(),
        };
        let total: f64 = vertices.chunks(corners).map(size).sum();
        let share = |sum: f64| if total > 0.0 { sum / total } else { 0.0 };
        let mean = |values: &[f32], width: usize| {
            let sum = |it: &[u32], part| {
                it.iter()
                    .map(|&at| f64::from(values[at as usize * width + part]))
                    .sum::<f64>()
            };
            let weighted = |part| {
                vertices
                    .chunks(corners)
                    .map(|it| sum(it, part) * size(it))
                    .sum::<f64>()
            };
            Vec::from_iter((0..width).map(|part| share(weighted(part)) / corners as f64))
        };
        let facing = || {
            vertices
                .chunks(3)
                .map(across)
                .sum::<DVec3>()
                .to_array()
                .map(share)
                .to_vec()
        };
        let [points, length, area] = [1, 2, 3].map(|it| if it == corners { total } else { 0.0 });
        let places = || all.iter().map(|&vertex| point(vertex));
        Self {
            is_curved: false,
            min: places().fold(DVec3::INFINITY, DVec3::min).into(),
            max: places().fold(DVec3::NEG_INFINITY, DVec3::max).into(),
            area,
            length,
            points,
            facing: (corners == 3).then(facing),
            color: mesh
                .colors
                .as_ref()
                .map(|it| mean(it.channels(), it.width())),
            uv: mesh.uv.as_ref().map(|it| mean(it.as_flattened(), 2)),
        }
    }

    /// The sizes and the bounds of all together.
    pub(super) fn total(shapes: &[Self]) -> Self {
        let sum = |of: fn(&Self) -> f64| shapes.iter().map(of).sum();
        Self {
            is_curved: shapes.iter().any(|it| it.is_curved),
            min: shapes
                .iter()
                .fold(DVec3::INFINITY, |all, it| all.min(it.min.into()))
                .into(),
            max: shapes
                .iter()
                .fold(DVec3::NEG_INFINITY, |all, it| all.max(it.max.into()))
                .into(),
            area: sum(|it| it.area),
            length: sum(|it| it.length),
            points: sum(|it| it.points),
            ..Self::default()
        }
    }

    /// Returns the largest difference in size or bounds, as a share of `theirs`.
    pub(super) fn compare(&self, theirs: &Self) -> Result<f64> {
        let allowed = if theirs.is_curved { 0.04 } else { 0.01 };
        let size = (DVec3::from(theirs.max) - DVec3::from(theirs.min)).max_element();
        let share = |difference: f64, whole: f64| {
            if difference == 0.0 {
                0.0
            } else {
                difference.abs() / whole
            }
        };
        let moved = |a: [f64; 3], b: [f64; 3]| {
            share((DVec3::from(a) - DVec3::from(b)).abs().max_element(), size)
        };
        let differences = [
            share(self.area - theirs.area, theirs.area),
            share(self.length - theirs.length, theirs.length),
            moved(self.min, theirs.min),
            moved(self.max, theirs.max),
        ];
        // X_ITE gives every colour an opacity, and every surface texture coordinates.
        let is_near = |ours: &Option<Vec<f64>>, theirs: &Option<Vec<f64>>| match (ours, theirs) {
            (Some(ours), Some(theirs)) => ours
                .iter()
                .zip(theirs)
                .all(|(a, b)| (a - b).abs() <= allowed),
            (ours, _) => ours.is_none(),
        };
        let is_alike = differences.iter().all(|&it| it <= allowed)
            && self.points == theirs.points
            && self.color.is_some() == theirs.color.is_some()
            && is_near(&self.facing, &theirs.facing)
            && is_near(&self.color, &theirs.color)
            && is_near(&self.uv, &theirs.uv);
        ensure!(is_alike, "we have {self:?}, and X_ITE {theirs:?}");
        Ok(differences.into_iter().fold(0.0, f64::max))
    }
}
