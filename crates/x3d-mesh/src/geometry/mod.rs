//! Geometry as a graphics card takes it: one index into arrays of equal length.

mod draft;
mod layer;
mod normals;
mod points;
mod triangulate;
mod used;
mod weld;

use deltapack_core::Budget;
use glam::{DVec3, Vec3};

use crate::list::{Picks, Rows};
use crate::{Error, Result};
pub(crate) use draft::Draft;
pub(crate) use layer::{By, Layer};
pub(crate) use normals::is_unit;
pub(crate) use points::{Points, bounds};

/// The mark after a face or a line in an index.
pub(crate) const END: i32 = -1;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Topology {
    #[default]
    Points,
    Lines,
    Triangles,
}

impl Topology {
    fn corners(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
        }
    }
}

/// Every vertex is used and has a finite position, and every normal has length 1.
#[derive(Debug, Default)]
pub(crate) struct Geometry<'a> {
    pub(crate) topology: Topology,
    /// Empty for points.
    pub(crate) indices: Vec<u32>,
    pub(crate) points: Points<'a>,
    pub(crate) normals: Option<Rows<'a>>,
    pub(crate) colors: Option<Rows<'a>>,
    pub(crate) uv: Option<Rows<'a>>,
    pub(crate) solid: bool,
    /// Whether one of its `colors` is.
    pub(crate) is_translucent: bool,
}

impl Geometry<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.points.len() == 0
    }

    pub(crate) fn byte_len(&self) -> usize {
        let layers = [&self.normals, &self.colors, &self.uv]
            .into_iter()
            .flatten();
        let layers: usize = layers.map(Rows::byte_len).sum();
        size_of_val(&self.indices[..]) + self.points.byte_len() + layers
    }

    /// Removes the vertices that are nowhere, with all that touches them. Returns their number.
    fn drop_unplaced(&mut self, budget: &Budget) -> Result<usize> {
        let positions = self.points.singles.tuples();
        let is_placed = |&vertex: &u32| Vec3::from_array(positions[vertex as usize]).is_finite();
        if positions
            .as_flattened()
            .iter()
            .fold(true, |all, it| all & it.is_finite())
        {
            return Ok(0);
        }
        let mut kept = budget.collect(0..positions.len() as u32)?;
        kept.retain(is_placed);
        let unplaced = positions.len() - kept.len();
        if self.topology != Topology::Points {
            let mut indices = budget.vec(self.indices.len())?;
            let all = self.indices.chunks(self.topology.corners());
            indices.extend(
                all.filter(|corners| corners.iter().all(is_placed))
                    .flatten(),
            );
            kept = used::sorted(budget.collect(indices.iter().copied())?);
            indices
                .iter_mut()
                .for_each(|vertex| *vertex = used::place_in(&kept, *vertex));
            self.indices = indices;
        }
        let kept = Picks::These(kept);
        self.points = self.points.pick(&kept, budget)?;
        for layer in [&mut self.normals, &mut self.colors, &mut self.uv]
            .into_iter()
            .flatten()
        {
            *layer = layer.pick(&kept, budget)?;
        }
        Ok(unplaced)
    }

    /// X3D's default: the texture lies along the longest side of the bounds, and the next longest.
    fn project_uv(&mut self, budget: &Budget) -> Result<()> {
        let [least, most] = self.points.bounds();
        let size = most - least;
        let across = size.max_position();
        let [a, b] = [usize::from(across == 0), 2 - usize::from(across == 2)];
        let up = if size[a] >= size[b] { a } else { b };
        let uv = self.points.singles.tuples().iter().map(|&point| {
            let place = (Vec3::from_array(point) - least) / size[across];
            [place[across], place[up]]
        });
        self.uv = Some(Rows::of(budget.collect(uv)?));
        Ok(())
    }
}

/// `count`, if X3D's indices can number that many.
pub(crate) fn check_index(count: u64) -> Result<usize> {
    match i32::try_from(count) {
        Ok(count) => Ok(count as usize),
        Err(_) => Err(Error::unrepresentable(format!(
            "{count} are more than an index can number"
        ))),
    }
}

/// A face or a line of an index.
#[derive(Clone, Copy)]
struct Face<'i> {
    /// As X3D counts it, with those that are too short.
    number: usize,
    /// The place of its first corner in the index.
    start: usize,
    points: &'i [i32],
}

/// Those with enough corners to be shown.
fn faces(index: &[i32], topology: Topology) -> impl Iterator<Item = Face<'_>> {
    let (mut next, least) = (0, topology.corners());
    let all = index
        .split(|&point| point < 0)
        .enumerate()
        .map(move |(number, points)| {
            let start = next;
            next += points.len() + 1;
            Face {
                number,
                start,
                points,
            }
        });
    all.filter(move |face| face.points.len() >= least)
}

/// In double precision, as the products of a tiny or a huge face would leave the range of single.
fn corner(positions: &[[f32; 3]], point: i32) -> DVec3 {
    Vec3::from_array(positions[point as usize]).as_dvec3()
}

/// Of length 1, on the side from which `face` is counter-clockwise; zero if it has no area.
fn face_normal(positions: &[[f32; 3]], face: &[i32]) -> DVec3 {
    let first = corner(positions, face[0]);
    let spoke = |point| corner(positions, point) - first;
    let areas = face[1..]
        .windows(2)
        .map(|pair| spoke(pair[0]).cross(spoke(pair[1])));
    areas.sum::<DVec3>().normalize_or_zero()
}
