//! The box around a set of voxels.

use std::array::from_fn;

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
        from_fn(|axis| u64::from(self.max[axis].abs_diff(self.min[axis])) + 1)
    }

    /// Whether `position` lies in the box.
    pub fn contains(&self, position: [i32; 3]) -> bool {
        (0..3).all(|axis| (self.min[axis]..=self.max[axis]).contains(&position[axis]))
    }

    /// The box around `region`, if there is one, and `positions`.
    pub(crate) fn around(region: Option<Self>, positions: &[[i32; 3]]) -> Option<Self> {
        let Self { min, max } =
            region.or(positions.first().map(|&at| Self { min: at, max: at }))?;
        // Four positions side by side fill whole vector registers.
        let (mut lows, mut highs) = ([min; 4], [max; 4]);
        let mut widen = |positions: &[[i32; 3]]| {
            let ends = lows
                .as_flattened_mut()
                .iter_mut()
                .zip(highs.as_flattened_mut());
            for ((low, high), &value) in ends.zip(positions.as_flattened()) {
                (*low, *high) = (value.min(*low), value.max(*high));
            }
        };
        let (fours, rest) = positions.as_chunks::<4>();
        fours.iter().for_each(|four| widen(four));
        widen(rest);
        Some(Self {
            min: from_fn(|axis| lows.iter().fold(i32::MAX, |all, it| all.min(it[axis]))),
            max: from_fn(|axis| highs.iter().fold(i32::MIN, |all, it| all.max(it[axis]))),
        })
    }
}
