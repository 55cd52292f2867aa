//! Four short values to cells at once, without a branch on any of them.

use std::arch::x86_64::*;

use super::cell::Cell;
use crate::Mask;

#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn are_equal(a: [u64; 4], b: [u64; 4]) -> bool {
    let difference = _mm256_xor_si256(bytemuck::cast(a), bytemuck::cast(b));
    _mm256_testz_si256(difference, difference) != 0
}

/// What [`Cell::number`] gives for the values with these keys, if all four are short and are
/// numbers or masked. The steps are those of [`short_decimal`](super::short::short_decimal).
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn short_numbers(keys: [u64; 4]) -> Option<[Cell; 4]> {
    let keys: __m256i = bytemuck::cast(keys);
    let (zero, lanes, bytes) = (
        _mm256_setzero_si256(),
        |value: i64| _mm256_set1_epi64x(value),
        |byte: u8| _mm256_set1_epi8(byte as i8),
    );
    let (and, or, without) = (
        |a, b| _mm256_and_si256(a, b),
        |a, b| _mm256_or_si256(a, b),
        |a, b| _mm256_andnot_si256(b, a),
    );
    let is = |lane, value: i64| _mm256_cmpeq_epi64(lane, lanes(value));
    let starts_with = |lane, byte: u8| is(and(lane, lanes(0xff)), byte.into());
    let count = |flags| _mm256_sad_epu8(and(flags, bytes(1)), zero);

    let is_negative = starts_with(keys, b'-');
    let body = _mm256_srlv_epi64(keys, and(is_negative, lanes(8)));
    let padding = _mm256_slli_epi64::<3>(count(_mm256_cmpeq_epi8(body, zero)));
    let digits = _mm256_sllv_epi64(_mm256_xor_si256(body, bytes(b'0')), padding);
    let point = _mm256_cmpeq_epi8(digits, bytes(b'.' ^ b'0'));
    let (digits, lacks_point) = (without(digits, point), is(point, 0));
    let before = without(
        _mm256_sub_epi64(and(point, bytes(1)), lanes(1)),
        lacks_point,
    );
    let places = without(_mm256_sub_epi64(lanes(7), count(before)), lacks_point);
    let joined = or(
        _mm256_slli_epi64::<8>(and(digits, before)),
        without(digits, before),
    );
    let pairs = _mm256_maddubs_epi16(joined, _mm256_set1_epi16(1 << 8 | 10));
    let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    let magnitude = _mm256_add_epi64(
        _mm256_mul_epu32(fours, lanes(10_000)),
        _mm256_srli_epi64::<32>(fours),
    );
    let word = _mm256_sub_epi64(_mm256_xor_si256(magnitude, is_negative), is_negative);

    let faults = [
        _mm256_subs_epu8(digits, bytes(9)),
        _mm256_srli_epi64::<1>(count(point)),
        // A long value, or a sign alone.
        starts_with(body, 0),
        starts_with(body, b'.'),
        // A point comes last.
        _mm256_srli_epi64::<56>(point),
        // A zero comes before another digit.
        is(and(body, lanes(0xf0ff)), 0x3030),
        and(is_negative, is(magnitude, 0)),
    ];
    let (is_dot, is_unknown) = (is(keys, b'.'.into()), is(keys, b'?'.into()));
    let is_masked = or(is_dot, is_unknown);
    if _mm256_testc_si256(is_masked, faults.into_iter().fold(zero, or)) == 0 {
        return None;
    }
    let masked = |flags, mask| and(flags, lanes(Cell::masked(mask).0 as i64));
    let numbers = or(
        _mm256_slli_epi64::<32>(places),
        and(word, lanes(u32::MAX.into())),
    );
    let masks = or(
        masked(is_dot, Mask::Inapplicable),
        masked(is_unknown, Mask::Unknown),
    );
    let cells: [u64; 4] = bytemuck::cast(or(without(numbers, is_masked), masks));
    Some(cells.map(Cell))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::short::tests::telling_words;
    use crate::text::token::{Kind, Value};

    #[test]
    #[allow(unsafe_code)]
    fn each_lane_agrees_with_the_portable_twin() {
        if !is_x86_feature_detected!("avx2") {
            return;
        }
        let others = ["?", "-?", "?1", "123456789"].map(String::from);
        for (index, word) in telling_words().chain(others).enumerate() {
            let value = Value::new(word.as_bytes(), 0, word.len(), Kind::Bare);
            let mut keys = [u64::from(b'7'); 4];
            keys[index % 4] = value.key;
            // SAFETY: the processor has the feature.
            let fast = unsafe { short_numbers(keys) }.map(|cells| cells[index % 4].0);
            let portable = Cell::number(&word, value).filter(|_| value.is_short());
            assert_eq!(fast, portable.map(|cell| cell.0), "{word:?}");
        }
    }
}
