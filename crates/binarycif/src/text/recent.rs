//! What recent short values became. Most columns repeat a few, which are then not parsed again.

use super::cell::Cell;

/// Cells by a hash of their [keys](super::word::Head::key). No value has the key 0.
#[derive(Default)]
pub(super) struct Recent {
    slots: Vec<Slot>,
    /// It serves until there are `slots`.
    only: Slot,
}

pub(super) type Slot = (u64, Cell);

impl Recent {
    /// Makes slots for a column of `rows`, once a `batch` of them would repay that.
    #[inline]
    pub(super) fn prepare(&mut self, batch: usize, rows: usize) {
        if self.slots.is_empty() && batch >= 8 {
            self.slots = vec![Slot::default(); (rows / 2).clamp(1, 1 << 10).next_power_of_two()];
        }
    }

    /// A function from a key to the slot in which it may be, and the slots.
    #[inline]
    pub(super) fn slots(&mut self) -> (impl Fn(u64) -> usize + use<>, &mut [Slot]) {
        let slots = match &mut self.slots[..] {
            [] => std::slice::from_mut(&mut self.only),
            slots => slots,
        };
        let last = slots.len() - 1;
        let position =
            move |key: u64| (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize & last;
        (position, slots)
    }
}
