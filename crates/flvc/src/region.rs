//! The box around a set of voxels.

/// A box of cells, such as the smallest that holds some voxels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The lowest coordinate on each axis.
    pub min: [i32; 3],
    /// The highest coordinate on each axis, inclusive.
    pub max: [i32; 3],
}

impl Region {
    /// The number of cells along each axis.
    pub fn size(&self) -> [u64; 3] {
        std::array::from_fn(|axis| u64::from(self.max[axis].abs_diff(self.min[axis])) + 1)
    }

    /// Whether `position` lies in the box.
    pub fn contains(&self, position: [i32; 3]) -> bool {
        (0..3).all(|axis| (self.min[axis]..=self.max[axis]).contains(&position[axis]))
    }

    /// The box around `region`, if there is one, and `positions`.
    pub(crate) fn around(region: Option<Self>, positions: &[[i32; 3]]) -> Option<Self> {
        let point = |&position| Self {
            min: position,
            max: position,
        };
        let Self { mut min, mut max } = region.or(positions.first().map(point))?;
        for position in positions {
            for axis in 0..3 {
                min[axis] = min[axis].min(position[axis]);
                max[axis] = max[axis].max(position[axis]);
            }
        }
        Some(Self { min, max })
    }
}
