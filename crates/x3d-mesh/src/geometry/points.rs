//! Positions, in single precision and perhaps in double.

use deltapack_core::Budget;
use glam::{DVec3, Vec3};

use crate::Result;
use crate::list::{Picks, Rows};

#[derive(Clone, Debug)]
pub(crate) struct Points<'a> {
    /// Counted from `origin`.
    pub(crate) singles: Rows<'a>,
    /// glTF has no doubles, so those far from zero are counted from a point among them.
    pub(crate) origin: DVec3,
    /// As the file has them.
    pub(crate) doubles: Option<Rows<'a, f64>>,
}

impl Default for Points<'_> {
    fn default() -> Self {
        Self::of_singles(Rows::of::<3>(Vec::new()))
    }
}

impl<'a> Points<'a> {
    pub(crate) fn of_singles(singles: Rows<'a>) -> Self {
        Self {
            singles,
            origin: DVec3::ZERO,
            doubles: None,
        }
    }

    pub(crate) fn of_doubles(doubles: Rows<'a, f64>, budget: &Budget) -> Result<Self> {
        let points = doubles.tuples().iter().map(|&it| DVec3::from_array(it));
        let [least, most] = bounds(points.clone().filter(|it| it.as_vec3().is_finite()));
        let center = least.midpoint(most);
        let is_far = center.length() > least.distance(most);
        let origin = if is_far { center } else { DVec3::ZERO };
        let singles = budget.collect(points.map(|point| (point - origin).as_vec3().to_array()))?;
        Ok(Self {
            singles: Rows::of(singles),
            origin,
            doubles: Some(doubles),
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.singles.len()
    }

    pub(crate) fn byte_len(&self) -> usize {
        self.singles.byte_len() + self.doubles.as_ref().map_or(0, Rows::byte_len)
    }

    /// The least and the greatest of the `singles`.
    pub(crate) fn bounds(&self) -> [Vec3; 2] {
        let points = self.singles.tuples().iter().map(|&it| Vec3::from_array(it));
        let widen = |[least, most]: [Vec3; 2], point| [least.min(point), most.max(point)];
        points.fold([Vec3::INFINITY, Vec3::NEG_INFINITY], widen)
    }

    pub(super) fn pick(&self, picks: &Picks, budget: &Budget) -> Result<Self> {
        let doubles = self.doubles.as_ref().map(|it| it.pick(picks, budget));
        Ok(Self {
            singles: self.singles.pick(picks, budget)?,
            origin: self.origin,
            doubles: doubles.transpose()?,
        })
    }
}

/// The least and the greatest along each axis; infinite if there is no point.
pub(crate) fn bounds(points: impl Iterator<Item = DVec3>) -> [DVec3; 2] {
    let widen = |[least, most]: [DVec3; 2], point| [least.min(point), most.max(point)];
    points.fold([DVec3::INFINITY, DVec3::NEG_INFINITY], widen)
}
