//! From a point to its cell.

use crate::scalar::Number;
use crate::{Error, ErrorKind, Result};

pub(super) struct Grid {
    cell_size: Option<f64>,
    /// In the file's units.
    largest_move: f64,
}

impl Grid {
    pub(super) fn new(cell_size: Option<f64>) -> Result<Self> {
        if let Some(size) = cell_size.filter(|size| !(size.is_finite() && *size > 0.0)) {
            return Err(Error::invalid(format!(
                "the cell size {size} is not a number above 0"
            )));
        }
        Ok(Self {
            cell_size,
            largest_move: 0.0,
        })
    }

    /// The longest way that a point has gone, if points are snapped.
    pub(super) fn largest_move(&self) -> Option<f64> {
        self.cell_size.map(|_| self.largest_move)
    }

    #[inline]
    pub(super) fn cell(&mut self, point: [Number; 3]) -> Result<[i32; 3]> {
        let (mut cell, mut squared_move) = ([0; 3], 0.0);
        for (index, number) in cell.iter_mut().zip(point) {
            let value = number.to_f64();
            let nearest = match self.cell_size {
                Some(size) => {
                    let nearest = round(value / size, number);
                    squared_move += (nearest * size - value).powi(2);
                    nearest
                }
                None => value,
            };
            *index = nearest as i32;
            if f64::from(*index) != nearest {
                return Err(no_cell(number, nearest));
            }
        }
        self.largest_move = self.largest_move.max(f64::sqrt(squared_move));
        Ok(cell)
    }
}

/// The nearest whole number, and of two the higher.
///
/// The centres of another program's voxels all lie halfway, give or take their type's rounding.
/// Allowing for that sends them all the same way, so that no two merge.
fn round(cells: f64, number: Number) -> f64 {
    const MAX_ALLOWANCE: f64 = 0.01;
    let precision = match number {
        Number::Single(_) => f32::EPSILON.into(),
        _ => 2.0 * f64::EPSILON,
    };
    (cells + 0.5 + (cells.abs() * precision).min(MAX_ALLOWANCE)).floor()
}

#[cold]
fn no_cell(number: Number, nearest: f64) -> Error {
    if (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&nearest) {
        // Through its digits, so that the `f32` 0.1 is shown as 0.1.
        ErrorKind::OffGrid(number.to_string().parse().unwrap_or(nearest)).into()
    } else {
        Error::invalid(format!(
            "the coordinate {number} has no cell within 32 bits"
        ))
    }
}
