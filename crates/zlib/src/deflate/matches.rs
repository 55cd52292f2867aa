//! A match, and its two codes (RFC 1951, 3.2.5).

use super::prefix_code::Word;

/// How far back a match can reach.
pub(super) const WINDOW: usize = 32 << 10;
pub(super) const MAX_LEN: usize = 258;

/// Bytes of a block that repeat earlier ones.
#[derive(Clone, Copy)]
pub(super) struct Match {
    start: u32,
    len: u16,
    distance: u16,
}

impl Match {
    /// A match of 3 to [`MAX_LEN`] bytes, at most [`WINDOW`] after their source.
    #[inline]
    pub(super) const fn new(start: usize, len: usize, distance: usize) -> Self {
        debug_assert!(matches!((len, distance), (3..=MAX_LEN, 1..=WINDOW)));
        Self {
            start: start as u32,
            len: len as u16,
            distance: distance as u16,
        }
    }

    #[inline]
    pub(super) fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub(super) fn end(self) -> usize {
        self.start() + usize::from(self.len)
    }

    /// The symbol and the extra bits of the length.
    #[inline]
    pub(super) const fn length_code(self) -> (usize, Word) {
        if self.len as usize == MAX_LEN {
            return (285, Word::new(0, 0));
        }
        let (symbol, extra) = split::<2>(self.len - 3);
        (257 + symbol, extra)
    }

    /// The symbol and the extra bits of the distance.
    #[inline]
    pub(super) const fn distance_code(self) -> (usize, Word) {
        split::<1>(self.distance - 1)
    }
}

/// Deflate sends a number like a tiny float. The symbol gives the place of its highest set bit and
/// the `KEPT` bits below that; the rest follow as they are.
#[inline]
const fn split<const KEPT: u32>(value: u16) -> (usize, Word) {
    let value = value as usize;
    let extra_bits = (value | 1 << KEPT).ilog2() - KEPT;
    let symbol = ((extra_bits as usize) << KEPT) + (value >> extra_bits);
    (
        symbol,
        Word::new(value % (1 << extra_bits), extra_bits as u8),
    )
}
