//! Positions in the form that the most programs read, of those that are precise enough.

use deltapack_core::memory;
use glam::{DVec3, Vec3};

use super::shapes::{Property, property};
use crate::Result;
use crate::geometry::bounds;

pub(super) struct Coordinates {
    pub(super) node: Property,
    /// Where its points are counted from, if not from zero.
    pub(super) origin: Option<[f32; 3]>,
    pub(super) is_double: bool,
    pub(super) error: f64,
}

impl Coordinates {
    /// Single precision; else that from the mesh's middle, as for survey coordinates; else double.
    pub(super) fn of(positions: &[[f64; 3]], tolerance: Option<f64>) -> Result<Self> {
        let points = || positions.iter().map(|&it| DVec3::from_array(it));
        let [least, most] = bounds(points());
        let allowed = (1e-6 * (most - least).max_element()).clamp(0.0, 1e-3);
        let allowed = allowed.min(tolerance.unwrap_or(allowed));
        // A whole number of up to 24 bits is the same as a float and as its text.
        let middle = least.midpoint(most).as_vec3().round();
        let is_exact = |origin: &Vec3| origin.abs().cmple(Vec3::splat(16_777_216.0)).all();
        for origin in [Vec3::ZERO, middle].into_iter().filter(is_exact) {
            let offset = |point: DVec3| (point - origin.as_dvec3()).as_vec3();
            let moved = |point| {
                (offset(point).as_dvec3() + origin.as_dvec3() - point)
                    .abs()
                    .max_element()
            };
            let error = points().map(moved).fold(0.0, f64::max);
            if error <= allowed {
                let singles = memory::collect(points().map(|point| offset(point).to_array()))?;
                return Ok(Self {
                    node: property("Coordinate", "point", singles),
                    origin: (origin != Vec3::ZERO).then_some(origin.into()),
                    is_double: false,
                    error,
                });
            }
        }
        let doubles = memory::collect(positions.iter().copied())?;
        Ok(Self {
            node: property("CoordinateDouble", "point", doubles),
            origin: None,
            is_double: true,
            error: 0.0,
        })
    }
}
