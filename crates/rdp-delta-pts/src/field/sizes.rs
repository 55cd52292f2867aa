//! The sizes and ranges that reading and writing a field share.

use crate::point::{Delta, Point};

/// Set in the first byte of a two-byte delta.
pub(super) const LONG: u8 = 0x80;

pub(super) const fn zero_bits_len(count: usize) -> usize {
    count.div_ceil(4)
}

/// The most bytes that a field of `count` points can take.
pub const fn max_encoded_len(count: usize) -> usize {
    zero_bits_len(count).saturating_add(count.saturating_mul(4))
}

/// Whether no `count` steps from `base` can leave 32 bits.
pub(super) fn cannot_overflow(base: Point, count: usize) -> bool {
    let farthest = base.x.unsigned_abs().max(base.y.unsigned_abs());
    let room = i32::MAX.unsigned_abs().saturating_sub(farthest);
    count <= (room / u32::from(Delta::MIN.unsigned_abs())) as usize
}
