//! The fast decoder.
//!
//! A byte-at-a-time loop mispredicts about one branch for each delta, and a branch-free one waits
//! for each length before it can load the next byte. Here one table look-up gives the layout of
//! two points, from their zero bits and the top bits of the bytes ahead.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod layout;
mod portable;

use self::layout::Cursor;
use super::sizes::{cannot_overflow, zero_bits_len};
use super::view::Field;
use crate::error::Result;
use crate::point::Point;

/// Fills `out` with the absolute points after `base`, and returns the bytes used.
///
/// The field's point count is `out.len()`.
///
/// # Errors
///
/// [`Truncated`](crate::ErrorKind::Truncated) if `bytes` holds fewer points than that, and
/// [`Overflow`](crate::ErrorKind::Overflow) if a point leaves 32 bits. `out` then holds
/// unspecified points.
pub fn decode_into(bytes: &[u8], base: Point, out: &mut [Point]) -> Result<usize> {
    if bytes.len() >= zero_bits_len(out.len()) && cannot_overflow(base, out.len()) {
        let used = decode_past_end(bytes, base, out);
        if used <= bytes.len() {
            return Ok(used);
        }
    }
    decode_checked(bytes, base, out)
}

#[cold]
fn decode_checked(bytes: &[u8], base: Point, out: &mut [Point]) -> Result<usize> {
    let field = Field::parse(bytes, out.len())?;
    for (slot, point) in out.iter_mut().zip(field.points(base)?) {
        *slot = point;
    }
    Ok(field.as_bytes().len())
}

/// Decodes as if more bytes followed, so that truncation is checked once, at the end.
#[inline]
fn decode_past_end(bytes: &[u8], base: Point, out: &mut [Point]) -> usize {
    let mut cursor = Cursor {
        position: zero_bits_len(out.len()),
        last: base,
    };
    let (groups, rest) = out.as_chunks_mut();
    if !groups.is_empty() {
        decode_groups(bytes, &mut cursor, groups);
    }
    if !rest.is_empty() {
        // Unused zero bits may hold anything: mark their points absent.
        let zeros = bytes[groups.len()] | 0xff >> (2 * rest.len());
        let mut group = [[base; 4]];
        portable::decode(bytes, &mut cursor, &[zeros], &mut group);
        rest.iter_mut()
            .zip(group[0])
            .for_each(|(slot, point)| *slot = point);
    }
    cursor.position
}

#[inline]
fn decode_groups(bytes: &[u8], cursor: &mut Cursor, groups: &mut [[Point; 4]]) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if avx2::decode(bytes, cursor, groups).is_some() {
        return;
    }
    portable::decode(bytes, cursor, bytes, groups);
}
