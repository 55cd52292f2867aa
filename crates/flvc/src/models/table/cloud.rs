//! Points that lie on no grid.

use std::array::from_fn;

use crate::Type;

/// The cells across the grid that a survey snaps them to.
const CELLS_ACROSS: f64 = 256.0;

/// Where the points of a file lie, if they are on no grid. See [`survey`](crate::ReadOptions::survey).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cloud {
    /// How many there are.
    pub points: u64,
    /// The lowest coordinate on each axis.
    pub min: [f64; 3],
    /// The highest.
    pub max: [f64; 3],
}

impl Cloud {
    /// Measures `points`, whose coordinates had these `types`, and gives each its coarse cell.
    pub(super) fn survey(points: &[[f64; 3]], types: [Type; 3], cells: &mut [[i32; 3]]) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let min: [f64; 3] = from_fn(|axis| along(axis).fold(f64::MAX, f64::min));
        let max: [f64; 3] = from_fn(|axis| along(axis).fold(f64::MIN, f64::max));
        let longest = (0..3).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
        for (cell, point) in cells.iter_mut().zip(points) {
            *cell = from_fn(|axis| {
                ((point[axis] - min[axis]) / longest * (CELLS_ACROSS - 1.0) + 0.5) as i32
            });
        }
        let printed = |corner: [f64; 3]| {
            from_fn(|axis| {
                types[axis]
                    .number(types[axis].nearest(corner[axis]))
                    .as_printed()
            })
        };
        Self {
            points: points.len() as u64,
            min: printed(min),
            max: printed(max),
        }
    }
}
