//! The lexer's fast path: the bare words among 64 bytes, found from bit masks.

use super::token::{Kind, Value, is_space};

pub(super) const WINDOW: usize = 64;

/// Adds the words of `window`, which starts with a token at `offset`, up to the first that is cut
/// off or may be something other than a bare value. Returns the bytes used.
#[inline]
pub(super) fn plain_words(window: &[u8; WINDOW], offset: usize, values: &mut Vec<Value>) -> usize {
    let spaces = bits(window, is_space);
    // Every tag and keyword has an underscore.
    let is_special = |byte: u8| {
        let is_mark =
            (byte == b'"') | (byte == b'#') | (byte == b'\'') | (byte == b';') | (byte == b'_');
        is_mark | (byte < b' ') & !is_space(byte)
    };
    let specials = bits(window, is_special);
    let before_special = specials.wrapping_sub(1) & !specials;
    let after_space = spaces << 1 | 1;
    let mut starts = !spaces & after_space;
    let mut ends = spaces & !after_space & before_special;
    let used = ends.checked_ilog2().unwrap_or(0) as usize;
    values.extend((0..ends.count_ones()).map(|_| Value {
        start: offset + take_lowest(&mut starts),
        end: offset + take_lowest(&mut ends),
        kind: Kind::Bare,
    }));
    used
}

#[inline]
fn take_lowest(bits: &mut u64) -> usize {
    let lowest = bits.trailing_zeros();
    *bits &= bits.wrapping_sub(1);
    lowest as usize
}

/// A bit for each byte that passes `test`.
#[inline(always)]
fn bits(window: &[u8; WINDOW], test: impl Fn(u8) -> bool) -> u64 {
    // The tests are vectorized, and a multiplication gathers eight of them into the top byte.
    let mut flags = [0; WINDOW];
    for (flag, &byte) in flags.iter_mut().zip(window) {
        *flag = u8::from(test(byte));
    }
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    (flags.as_chunks().0.iter().rev()).fold(0, |bits, eight| bits << 8 | gather(eight))
}
