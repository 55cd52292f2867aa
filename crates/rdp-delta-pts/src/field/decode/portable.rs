//! The decoding kernel for any processor, on 64-bit words.

use super::layout::{CODES, Cursor, Pair, span};
use crate::point::Point;

const WORD: usize = 8;

/// Decodes a group of four points for each byte of `zero_bits`.
#[inline]
pub(super) fn decode(
    bytes: &[u8],
    cursor: &mut Cursor,
    zero_bits: &[u8],
    groups: &mut [[Point; 4]],
) {
    let mut padded = [0; WORD];
    let bytes = match bytes.len() {
        WORD.. => bytes,
        0 => &padded,
        len => {
            // A fixed number of loads costs less than a copy that branches on the length.
            for (index, slot) in padded.iter_mut().enumerate() {
                *slot = bytes[index.min(len - 1)];
            }
            &padded
        }
    };
    let Cursor {
        mut position,
        mut last,
    } = *cursor;
    for (group, &zeros) in groups.iter_mut().zip(zero_bits) {
        let first_word = word(bytes, position);
        let flags = top_bits(first_word) | top_bits(word(bytes, position + WORD)) << WORD;
        let [first, second] = Pair::next_two(zeros, flags);
        let [a, b] = two_points(first_word, first, last);
        let [c, d] = two_points(word(bytes, position + first.len()), second, b);
        position += first.len() + second.len();
        last = d;
        *group = [a, b, c, d];
    }
    *cursor = Cursor { position, last };
}

/// The eight bytes at `position`, big-endian. Those past the end mean nothing.
#[inline(always)]
fn word(bytes: &[u8], position: usize) -> u64 {
    let start = position.min(bytes.len() - WORD);
    let word = bytes[start..]
        .first_chunk()
        .map_or(0, |&word| u64::from_be_bytes(word));
    word.wrapping_shl(((position - start) % WORD * 8) as u32)
}

/// The top bit of each byte of a big-endian word, the first byte's lowest.
#[inline(always)]
fn top_bits(word: u64) -> u32 {
    ((word >> 7 & 0x0101_0101_0101_0101).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u32
}

#[inline(always)]
fn two_points(word: u64, pair: Pair, last: Point) -> [Point; 2] {
    let Cuts { raise, lower } = &CUTS[pair.code()];
    let delta = |slot: usize| (word.wrapping_mul(raise[slot]) as i64 >> lower[slot]) as i32;
    let first = Point::new(last.x + delta(0), last.y + delta(1));
    [first, Point::new(first.x + delta(2), first.y + delta(3))]
}

/// How to cut four deltas from a word.
#[derive(Clone, Copy)]
struct Cuts {
    /// Multiplying by this puts a delta's sign bit on top; it is 0 for an absent one.
    raise: [u64; 4],
    /// Shifting by this then brings the delta down, with its sign.
    lower: [u8; 4],
}

static CUTS: [Cuts; CODES] = {
    let mut cuts = [Cuts {
        raise: [0; 4],
        lower: [0; 4],
    }; CODES];
    let mut index = 0;
    while index < CODES * 4 {
        let (code, slot) = (index / 4, index % 4);
        if let (offset, len @ 1..) = span(code, slot) {
            cuts[code].raise[slot] = 1 << (8 * offset + 1);
            cuts[code].lower[slot] = 65 - 8 * len as u8;
        }
        index += 1;
    }
    cuts
};
