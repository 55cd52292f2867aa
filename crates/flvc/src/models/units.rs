//! From a cell back to its point.

use std::array::from_fn;

use crate::{Error, Result, Type, Volume, WriteOptions};

/// Where the cells lie in the user's units.
#[derive(Clone, Copy)]
pub(super) struct Units {
    /// The size of a cell and the origin, both times `scale`.
    size: f64,
    origin: [f64; 3],
    /// The power of ten that makes them whole, if one does. Then 10 + 3 × 0.01 is 10.03 to the digit.
    scale: f64,
}

impl Units {
    /// `None` if positions are written as they are.
    pub(super) fn of(options: &WriteOptions) -> Result<Option<Self>> {
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        if options.to_units.is_none() && options.origin.is_none() {
            return Ok(None);
        }
        let (size, [x, y, z]) = (
            options.to_units.unwrap_or(1.0),
            options.origin.unwrap_or_default(),
        );
        let reach = |origin: f64| origin.abs() + size * f64::from(u32::MAX);
        if !(size > 0.0 && [x, y, z].iter().all(|&it| reach(it).is_finite())) {
            let cause = "the size of a cell must be above 0, and all points finite";
            return Err(Error::invalid(cause).within("writing points in units"));
        }
        let is_whole =
            |scale: f64, it: f64| (it * scale).round() / scale == it && (it * scale).abs() < EXACT;
        let mut scales = (0..16).map(|places| 10u64.pow(places) as f64);
        let scale = scales.find(|&scale| [size, x, y, z].iter().all(|&it| is_whole(scale, it)));
        let scaled = |it: f64| scale.map_or(it, |scale| (it * scale).round());
        Ok(Some(Self {
            size: scaled(size),
            origin: [x, y, z].map(scaled),
            scale: scale.unwrap_or(1.0),
        }))
    }

    /// The point of a cell.
    #[inline]
    pub(super) fn point(units: Option<Self>, cell: [i32; 3]) -> [f64; 3] {
        let Some(Self {
            size,
            origin,
            scale,
        }) = units
        else {
            return cell.map(f64::from);
        };
        from_fn(|axis| (origin[axis] + f64::from(cell[axis]) * size) / scale)
    }

    /// Whether `ty` holds the points of all the voxels exactly.
    pub(super) fn fit(units: Option<Self>, volume: &Volume, ty: Type) -> bool {
        let is_exact = |value: f64| ty.number(ty.nearest(value)).to_f64() == value;
        (volume.positions().iter()).all(|&cell| Self::point(units, cell).into_iter().all(is_exact))
    }
}
