//! Faces as triangles.

use deltapack_core::Budget;
use earcut::Earcut;
use glam::DVec2;

use super::{Topology, corner, face_normal, faces};
use crate::{Error, Result};

/// What the ear clipper allocates for each corner, with its output.
const CLIPPING_LEN: usize = 256;

/// Faces that the file calls convex become fans, as in a player, even if they are not.
///
/// Clipping ears can take a time that grows with the square of a face's corners. That is charged to `effort`.
pub(super) fn triangles(
    index: &[i32],
    positions: &[[f32; 3]],
    convex: bool,
    budget: &Budget,
    effort: &Budget,
) -> Result<Vec<[u32; 3]>> {
    // Each face has a mark, and two corners more than triangles.
    let marks = index.iter().filter(|&&point| point < 0).count();
    let mut triangles = budget.vec(index.len().saturating_sub(3 * marks))?;
    let mut clipper = Clipper::default();
    for face in faces(index, Topology::Triangles).map(|face| face.points) {
        budget.reserve(&mut triangles, face.len() - 2)?;
        let triangle = |corners: [usize; 3]| corners.map(|at| face[at] as u32);
        if face.len() == 3 {
            triangles.push(triangle([0, 1, 2]));
        } else if !convex && clipper.clip(face, positions, budget, effort)? {
            let ears = clipper.ears.as_chunks().0.iter();
            triangles.extend(ears.map(|ear: &[u32; 3]| triangle(ear.map(|at| at as usize))));
        } else {
            triangles.extend((2..face.len()).map(|at| triangle([0, at - 1, at])));
        }
    }
    Ok(triangles)
}

#[derive(Default)]
struct Clipper {
    earcut: Earcut<f64>,
    outline: Vec<[f64; 2]>,
    ears: Vec<u32>,
}

impl Clipper {
    /// Fills `ears` with places in `face`, wound as it is. Returns false if a fan will do.
    fn clip(
        &mut self,
        face: &[i32],
        positions: &[[f32; 3]],
        budget: &Budget,
        effort: &Budget,
    ) -> Result<bool> {
        let normal = face_normal(positions, face);
        if normal == glam::DVec3::ZERO {
            return Ok(false);
        }
        budget.afford(face.len().saturating_mul(CLIPPING_LEN))?;
        // Dropping an axis keeps points on a line exactly on it.
        let dropped = normal.abs().max_position();
        let [u, v] = [1, 2].map(|step| (dropped + step) % 3);
        let [u, v] = if normal[dropped] > 0.0 {
            [u, v]
        } else {
            [v, u]
        };
        self.outline.clear();
        (self.outline).extend(
            face.iter()
                .map(|&point| corner(positions, point))
                .map(|it| [it[u], it[v]]),
        );

        let outline = &self.outline;
        let area = |corners: [usize; 3]| {
            let [a, b, c] = corners.map(|at| DVec2::from_array(outline[at]));
            (b - a).perp_dot(c - a)
        };
        if (2..face.len()).all(|at| area([0, at - 1, at]) > 0.0) {
            return Ok(false);
        }
        let corners = face.len() as u64;
        let charged = effort.charge(corners.saturating_mul(corners));
        charged.map_err(|error| {
            let face = format!("a concave face of {corners} corners, whose time counts as memory");
            Error::from(error).within(face)
        })?;
        self.earcut.earcut_slice(outline, &[], &mut self.ears);
        for ear in self.ears.as_chunks_mut::<3>().0 {
            if area(ear.map(|at| at as usize)) < 0.0 {
                ear.swap(1, 2);
            }
        }
        Ok(true)
    }
}
