//! What recent short values became. Most columns repeat a few, which are then not parsed again.

use super::cell::Cell;

/// Cells by a hash of their [keys](super::word::Head::key). No value has the key 0.
pub(super) struct Recent(Vec<(u64, Cell)>);

impl Recent {
    /// For a column of so many rows. A short one would not repay clearing many slots.
    pub(super) fn new(rows: usize) -> Self {
        let slots = (rows / 2).clamp(1, 1 << 10).next_power_of_two();
        Self(vec![(0, Cell::default()); slots])
    }

    /// The slot in which `key` may be.
    #[inline(always)]
    pub(super) fn slot(&mut self, key: u64) -> &mut (u64, Cell) {
        let hash = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize;
        let last = self.0.len() - 1;
        &mut self.0[hash & last]
    }
}
