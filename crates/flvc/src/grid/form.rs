//! The shape of an array, and the box of cells that it stands for.

use std::array::from_fn;

use crate::Region;

/// What an array is besides its voxels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub(crate) size: [u32; 3],
    /// This matters where a cell has one value.
    pub(crate) has_fourth_axis: bool,
    pub(crate) is_half: bool,
}

/// The bits that an FLVC header keeps among the modifiers of `position`. Other readers ignore them.
const GRID: u16 = 1 << 8;
/// The header's size is larger, since the reference finds nothing in a tree of depth 0.
const ONE_CELL: u16 = 1 << 9;
const FOURTH_AXIS: u16 = 1 << 10;
const HALF: u16 = 1 << 11;

impl Form {
    pub(crate) fn from_header(modifiers: u16, offset: [i32; 3], size: [u32; 3]) -> Option<Self> {
        let has = |bit| modifiers & bit != 0;
        let is_addressable = size.iter().all(|&side| i32::try_from(side).is_ok());
        (has(GRID) && offset == [0; 3] && is_addressable).then_some(Self {
            size: if has(ONE_CELL) && size == [2; 3] {
                [1; 3]
            } else {
                size
            },
            has_fourth_axis: has(FOURTH_AXIS),
            is_half: has(HALF),
        })
    }

    pub(crate) fn modifiers(self) -> u16 {
        let bit = |bit: u16, is_set: bool| bit * u16::from(is_set);
        GRID | bit(ONE_CELL, self.size == [1; 3])
            | bit(FOURTH_AXIS, self.has_fourth_axis)
            | bit(HALF, self.is_half)
    }

    pub(crate) fn tree_size(self) -> [u32; 3] {
        if self.size == [1; 3] {
            [2; 3]
        } else {
            self.size
        }
    }

    /// The array that ends where `region` does, if that is sooner.
    #[cfg(feature = "models")]
    pub(crate) fn up_to(self, region: Option<Region>) -> Self {
        let end = |axis: usize| region.map_or(i64::MAX, |it| i64::from(it.max[axis]) + 1);
        let size = from_fn(|axis| end(axis).clamp(0, self.size[axis].into()) as u32);
        Self { size, ..self }
    }

    pub(crate) fn region(self) -> Region {
        Region {
            min: [0; 3],
            max: self.size.map(|side| side as i32 - 1),
        }
    }
}

/// A box of cells, which may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) start: [i32; 3],
    pub(crate) size: [u32; 3],
}

impl Window {
    /// What is `wanted` of an array that covers `whole`. As with a slice, it ends where the array does.
    pub(crate) fn of(whole: Option<Region>, wanted: Option<Region>) -> Option<Self> {
        let (a, b) = (whole.or(wanted)?, wanted.or(whole)?);
        let start = from_fn(|axis| a.min[axis].max(b.min[axis]));
        let side =
            |axis: usize| i64::from(a.max[axis].min(b.max[axis])) + 1 - i64::from(start[axis]);
        let size = from_fn(|axis| side(axis).clamp(0, u32::MAX.into()) as u32);
        Some(Self { start, size })
    }

    /// The box that holds `voxels`, in which an index is a position unless one is negative.
    pub(crate) fn around(voxels: Option<Region>) -> Self {
        let from_zero = |Region { min, max }| Region {
            min: min.map(|it| it.min(0)),
            max,
        };
        Self::of(voxels.map(from_zero), None).unwrap_or_default()
    }

    pub(crate) fn cells(self) -> u64 {
        self.size
            .iter()
            .fold(1, |all: u64, &side| all.saturating_mul(side.into()))
    }

    /// The number of the cell at `position`, in C order.
    #[inline]
    pub(super) fn index(self, position: [i32; 3]) -> Option<u64> {
        (0..3).try_fold(0, |index, axis| {
            let at = (i64::from(position[axis]) - i64::from(self.start[axis])).cast_unsigned();
            let side = u64::from(self.size[axis]);
            (at < side).then(|| index * side + at)
        })
    }
}
