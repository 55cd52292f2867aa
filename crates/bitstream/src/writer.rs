//! Writing bit fields, most significant bit first.

use alloc::vec::Vec;

/// Appends fields of 0 to 64 bits to a vector, most significant bit first.
#[derive(Debug)]
#[must_use = "the last bits are written by `finish`"]
pub struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    /// Bits not yet written, from the top down.
    word: u64,
    /// How many of them there are: fewer than 64.
    used: u32,
}

impl<'a> BitWriter<'a> {
    /// Starts after the bytes that `out` already holds.
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        let (word, used) = (0, 0);
        Self { out, word, used }
    }

    /// Appends the low `width` bits of `value`.
    ///
    /// # Panics
    /// If `width` is over 64.
    #[inline]
    pub fn write(&mut self, value: u64, width: u32) {
        assert!(width <= 64, "a field has at most 64 bits");
        let aligned = value.unbounded_shl(64 - width);
        self.word |= aligned >> self.used;
        let free = 64 - self.used;
        if width < free {
            self.used += width;
        } else {
            self.out.extend_from_slice(&self.word.to_be_bytes());
            self.word = aligned.unbounded_shl(free);
            self.used = width - free;
        }
    }

    /// Appends every value as [`write`](Self::write) does.
    #[inline]
    pub fn pack(&mut self, width: u32, values: impl IntoIterator<Item = u64>) {
        let values = values.into_iter();
        let bits = values.size_hint().0.saturating_mul(width as usize);
        self.out.reserve(bits / 8 + 16);
        values.for_each(|value| self.write(value, width));
    }

    /// Writes what is left, padded with zeros to a whole byte.
    pub fn finish(self) {
        let len = self.used.div_ceil(8) as usize;
        self.out.extend_from_slice(&self.word.to_be_bytes()[..len]);
    }
}
