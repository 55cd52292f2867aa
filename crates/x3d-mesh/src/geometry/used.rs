//! The points that an index uses. One `Coordinate` often serves many shapes, each with a part of it.

use deltapack_core::Budget;

use super::{Topology, faces};
use crate::Result;
use crate::list::{List, Picks};

pub(super) struct Used<'a> {
    /// In their order.
    pub(super) points: Picks,
    /// The index, with the places in `points` for its numbers.
    pub(super) index: List<'a, i32>,
}

impl<'a> Used<'a> {
    /// `index` must have no number from `count` on.
    pub(super) fn of(
        index: &List<'a, i32>,
        topology: Topology,
        count: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let shown = || faces(index, topology);
        // A table of all points would make many small shapes of one large list quadratic.
        if count / 16 > index.len() {
            let mut points = budget.vec(index.len())?;
            points.extend(
                shown()
                    .flat_map(|face| face.points)
                    .map(|&point| point as u32),
            );
            let points = sorted(points);
            let index = renumbered(index, topology, |point| place_in(&points, point), budget)?;
            let points = Picks::These(points);
            return Ok(Self { points, index });
        }
        let mut is_used: Vec<bool> = budget.filled(count)?;
        for face in shown() {
            face.points
                .iter()
                .for_each(|&point| is_used[point as usize] = true);
        }
        if !is_used.contains(&false) {
            let (points, index) = (Picks::First(count), index.clone());
            return Ok(Self { points, index });
        }
        let (mut points, mut places) = (budget.vec(count)?, budget.vec(count)?);
        for (point, is_used) in (0..).zip(is_used) {
            places.push(points.len() as u32);
            points.extend(is_used.then_some(point));
        }
        Ok(Self {
            points: Picks::These(points),
            index: renumbered(index, topology, |point| places[point as usize], budget)?,
        })
    }
}

/// Faces that are too short to be shown keep their length, as the later ones are numbered by it.
fn renumbered<'a>(
    index: &[i32],
    topology: Topology,
    place_of: impl Fn(u32) -> u32,
    budget: &Budget,
) -> Result<List<'a, i32>> {
    let mut places = budget.collect(index.iter().map(|&point| point.min(0)))?;
    for face in faces(index, topology) {
        for (place, &point) in places[face.start..].iter_mut().zip(face.points) {
            *place = place_of(point as u32) as i32;
        }
    }
    Ok(places.into())
}

/// Each of `points` once, in order.
pub(super) fn sorted(mut points: Vec<u32>) -> Vec<u32> {
    points.sort_unstable();
    points.dedup();
    points
}

pub(super) fn place_in(sorted: &[u32], point: u32) -> u32 {
    sorted.partition_point(|&other| other < point) as u32
}
