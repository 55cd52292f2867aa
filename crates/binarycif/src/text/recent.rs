//! What recent short values became. Most columns repeat a few, which are then not parsed again.

use super::cell::Cell;
use super::token::Value;

const SLOTS: usize = 256;

pub(super) struct Recent {
    /// By a hash of the key. No value has the key 0, which marks a free slot.
    keys: [u64; SLOTS],
    cells: [Cell; SLOTS],
    /// The slots in use. A short column has few, and they are quicker to free than all.
    used: Vec<u8>,
}

impl Recent {
    /// The cell of `value`, which `make` gives if it is not known.
    #[inline(always)]
    pub(super) fn cell<E>(
        &mut self,
        value: Value,
        make: &mut impl FnMut(Value) -> Result<Cell, E>,
    ) -> Result<Cell, E> {
        let slot = (value.key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
        if self.keys[slot] == value.key {
            return Ok(self.cells[slot]);
        }
        let cell = make(value)?;
        // The key of any other value says only how long it is.
        if value.is_short() {
            if self.keys[slot] == 0 {
                self.used.push(slot as u8);
            }
            (self.keys[slot], self.cells[slot]) = (value.key, cell);
        }
        Ok(cell)
    }

    pub(super) fn forget(&mut self) {
        self.used
            .drain(..)
            .for_each(|slot| self.keys[usize::from(slot)] = 0);
    }
}

impl Default for Recent {
    fn default() -> Self {
        Self {
            keys: [0; SLOTS],
            cells: [Cell::default(); SLOTS],
            used: Vec::with_capacity(SLOTS),
        }
    }
}
