//! From a point to its cell.

use crate::scalar::Number;
use crate::{Error, ErrorKind, ReadOptions, Remedy, Result};

pub(super) struct Cells {
    size: Option<f64>,
    pub(super) origin: [f64; 3],
    /// In the file's units.
    largest_move: f64,
}

impl Cells {
    pub(super) fn new(options: &ReadOptions) -> Result<Self> {
        let (size, origin) = (options.cell_size, options.origin.unwrap_or_default());
        if let Some(size) = size.filter(|size| !(size.is_finite() && *size > 0.0)) {
            return Err(Error::invalid(format!(
                "the cell size {size} is not a number above 0"
            )));
        } else if !origin.iter().all(|it| it.is_finite()) {
            return Err(Error::invalid("the origin is not finite"));
        }
        Ok(Self {
            size,
            origin,
            largest_move: 0.0,
        })
    }

    /// The longest way that a point has gone, if points are snapped.
    pub(super) fn largest_move(&self) -> Option<f64> {
        self.size.map(|_| self.largest_move)
    }

    #[inline]
    pub(super) fn cell(&mut self, point: [Number; 3]) -> Result<[i32; 3]> {
        let (mut cell, mut squared_move) = ([0; 3], 0.0);
        for (axis, number) in point.into_iter().enumerate() {
            let value = number.to_f64() - self.origin[axis];
            let nearest = match self.size {
                Some(size) => {
                    let nearest = round(value / size, number, size);
                    squared_move += (nearest * size - value).powi(2);
                    nearest
                }
                None => value,
            };
            cell[axis] = nearest as i32;
            if f64::from(cell[axis]) != nearest {
                return Err(Self::no_cell(point, number, nearest));
            }
        }
        self.largest_move = self.largest_move.max(f64::sqrt(squared_move));
        Ok(cell)
    }

    #[cold]
    fn no_cell(point: [Number; 3], number: Number, nearest: f64) -> Error {
        if (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&nearest) {
            return ErrorKind::OffGrid(number.as_printed()).into();
        }
        let cause = format!("the coordinate {number} has no cell within 32 bits");
        // Adding 0 takes the sign off -0.
        let near = point.map(|it| it.to_f64().round() + 0.0);
        Error::invalid(cause).mended_by(Remedy::Origin(near))
    }
}

/// The nearest whole number of `cells`, and of two the higher.
///
/// The centres of another program's voxels all lie halfway, give or take their type's rounding.
/// Allowing for that sends them all the same way, so that no two merge.
fn round(cells: f64, number: Number, size: f64) -> f64 {
    const MAX_ALLOWANCE: f64 = 0.01;
    let precision = match number {
        Number::Single(_) => f32::EPSILON.into(),
        _ => 2.0 * f64::EPSILON,
    };
    let magnitude = cells.abs().max(number.to_f64().abs() / size);
    (cells + 0.5 + (magnitude * precision).min(MAX_ALLOWANCE)).floor()
}
