//! The rotations, mirrorings and translations of a scene.

use std::array::from_fn;

use crate::Region;

/// `p → R·p + t`, where each row of `R` has a single 1 or −1.
#[derive(Clone, Copy)]
pub(super) struct Transform {
    /// The column of each row's entry.
    columns: [usize; 3],
    signs: [i64; 3],
    /// Each transform on a path adds at most 2^31, so no file is long enough to overflow this.
    translation: [i64; 3],
}

impl Transform {
    pub(super) const IDENTITY: Self = Self {
        columns: [0, 1, 2],
        signs: [1; 3],
        translation: [0; 3],
    };

    /// `rotation` holds the columns of two rows in bits 0 to 3, and the signs of all in bits 4 to 6.
    pub(super) fn new(rotation: Option<u8>, translation: [i32; 3]) -> Option<Self> {
        let bits = usize::from(rotation.unwrap_or(0b0100));
        let (first, second) = (bits & 3, bits >> 2 & 3);
        (first != second && first < 3 && second < 3).then(|| Self {
            columns: [first, second, 3 - first - second],
            signs: from_fn(|row| if bits >> (4 + row) & 1 == 0 { 1 } else { -1 }),
            translation: translation.map(i64::from),
        })
    }

    /// Moves the pivot of a model of `size` to the origin.
    pub(super) fn centring(size: [u32; 3]) -> Self {
        Self {
            translation: size.map(|side| -i64::from(side / 2)),
            ..Self::IDENTITY
        }
    }

    /// `inner`, and then this.
    pub(super) fn after(self, inner: Self) -> Self {
        Self {
            columns: self.columns.map(|column| inner.columns[column]),
            signs: from_fn(|row| self.signs[row] * inner.signs[self.columns[row]]),
            translation: self.point(inner.translation),
        }
    }

    /// The box into which a box of cells moves, if 32 bits hold it.
    pub(super) fn region(&self, low: [u32; 3], high: [u32; 3]) -> Option<Region> {
        let [a, b] = [low, high].map(|cell| {
            let corner = self.point(cell.map(i64::from));
            let lowest = |axis: usize| i32::try_from(corner[axis] + self.lowest_corner(axis)).ok();
            Some([lowest(0)?, lowest(1)?, lowest(2)?])
        });
        Region::around(None, &[a?, b?])
    }

    /// Gives the cell into which the centre of a voxel moves, within a box that has a
    /// [`region`](Self::region).
    pub(super) fn placer(&self) -> impl Fn(&[u8; 4]) -> [i32; 3] + use<> {
        let shifts = self.columns.map(|column| 8 * column as u32);
        let signs = self.signs.map(|sign| sign as i32);
        let origin: [_; 3] =
            from_fn(|axis| (self.translation[axis] + self.lowest_corner(axis)) as i32);
        move |&voxel| {
            let coordinate =
                |row: usize| i32::from((u32::from_le_bytes(voxel) >> shifts[row]) as u8);
            let moved = |row: usize| origin[row].wrapping_add(signs[row] * coordinate(row));
            [moved(0), moved(1), moved(2)]
        }
    }

    /// Along a mirrored axis, a cell's lowest corner has become its highest.
    fn lowest_corner(&self, axis: usize) -> i64 {
        self.signs[axis].min(0)
    }

    #[inline]
    fn point(&self, point: [i64; 3]) -> [i64; 3] {
        from_fn(|row| self.signs[row] * point[self.columns[row]] + self.translation[row])
    }
}
