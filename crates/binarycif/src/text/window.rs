//! The lexer's fast path: the bare words among 64 bytes at a time, found from bit masks.

use super::classes::{Classes, WINDOW};
use super::token::Value;

/// Fills `out` with the words of `text` from `at`, where a token starts. It stops short of anything
/// that may be other than a bare value, and near the end of `text` or of `out`.
///
/// Returns the number of words, and where the last one ends.
#[allow(unsafe_code)]
pub(super) fn plain_words(text: &[u8], at: usize, out: &mut [Value]) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
    {
        // SAFETY: the processor has these features.
        return unsafe { with_avx2(text, at, out) };
    }
    scan(text, at, out, Classes::portable)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn with_avx2(text: &[u8], at: usize, out: &mut [Value]) -> (usize, usize) {
    scan(text, at, out, |window| Classes::with_avx2(window))
}

#[inline(always)]
fn scan(
    text: &[u8],
    mut at: usize,
    out: &mut [Value],
    classify: impl Fn(&[u8; WINDOW]) -> Classes,
) -> (usize, usize) {
    let mut count = 0;
    // Eight more bytes let a word's key be read wherever it starts. A window has 32 words at most.
    while let Some(window) = text[at..].first_chunk::<{ WINDOW + 8 }>()
        && let Some(slots) = out[count..].first_chunk_mut::<{ WINDOW / 2 }>()
    {
        let Classes {
            spaces,
            marks,
            specials,
        } = classify(&std::array::from_fn(|index| window[index]));
        let after_space = spaces << 1 | 1;
        let mut starts = !spaces & after_space;
        let specials = specials | marks & starts;
        let before_special = specials.wrapping_sub(1) & !specials;
        let mut ends = spaces & !after_space & before_special;
        let Some(used) = ends.checked_ilog2() else {
            break;
        };
        for slot in &mut slots[..ends.count_ones() as usize] {
            let (start, end) = (take_lowest(&mut starts) % WINDOW, take_lowest(&mut ends));
            *slot = Value::bare(
                at + start,
                end - start,
                std::array::from_fn(|index| window[start + index]),
            );
            count += 1;
        }
        at += used as usize;
        if specials != 0 {
            break;
        }
    }
    (count, at)
}

/// The number of bytes before the first space or control character.
#[inline]
pub(super) fn word_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (chunks, tail) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        // Subtracting sets the top bit of a byte that is less. Its borrow spoils only later bytes.
        let eight = u64::from_le_bytes(chunk);
        let ends = eight.wrapping_sub(ONES * u64::from(b'!')) & !eight & (ONES << 7);
        if ends != 0 {
            return 8 * index + ends.trailing_zeros() as usize / 8;
        }
    }
    8 * chunks.len() + tail.iter().take_while(|&&byte| byte > b' ').count()
}

#[inline]
fn take_lowest(bits: &mut u64) -> usize {
    let lowest = bits.trailing_zeros();
    *bits &= bits.wrapping_sub(1);
    lowest as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_byte_in_any_place_gives_the_words_of_the_portable_twin() {
        let clean = "ATOM 12 O5' . -12.345\r\nlong-enough\t? "
            .repeat(6)
            .into_bytes();
        for (at, byte) in (1..2 * WINDOW).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
            let mut text = clean.clone();
            text[at] = byte;
            let (mut fast, mut portable) = ([Value::default(); 80], [Value::default(); 80]);
            let expected = scan(&text, 0, &mut portable, Classes::portable);
            assert_eq!(
                (plain_words(&text, 0, &mut fast), fast),
                (expected, portable)
            );
        }
    }
}
