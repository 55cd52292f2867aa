//! The rotations, mirrorings and translations of a scene.

use std::array::from_fn;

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

    /// The cell into which the centre of `cell` moves, if 32 bits hold it.
    #[inline]
    pub(super) fn cell(&self, cell: [u8; 3]) -> Option<[i32; 3]> {
        let corner = self.point(cell.map(i64::from));
        // Along a mirrored axis the lowest corner has become the highest.
        let lowest = |axis: usize| i32::try_from(corner[axis] + self.signs[axis].min(0)).ok();
        Some([lowest(0)?, lowest(1)?, lowest(2)?])
    }

    #[inline]
    fn point(&self, point: [i64; 3]) -> [i64; 3] {
        from_fn(|row| self.signs[row] * point[self.columns[row]] + self.translation[row])
    }
}
