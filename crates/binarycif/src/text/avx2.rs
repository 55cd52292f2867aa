//! Four short values to cells at once, without a branch on any of them.

use std::arch::x86_64::*;

use super::cell::{Cell, Shape};
use super::fill::Rows;
use super::word::Head;
use crate::Mask;

/// Sets `rows` to the values that start with `heads`, as long as four in a row are short numbers or
/// masked. Returns how many. `fits_head` tells whether a row's word ends within eight bytes.
#[target_feature(enable = "avx2")]
pub(super) fn fill_numbers(
    heads: &[Head],
    (words, shapes): Rows<'_>,
    fits_head: impl Fn(usize) -> bool,
) -> usize {
    let rows = std::iter::zip(words.as_chunks_mut::<4>().0, shapes.as_chunks_mut::<4>().0);
    let mut done = 0;
    for (heads, (words, shapes)) in heads.as_chunks::<4>().0.iter().zip(rows) {
        let heads: __m256i = bytemuck::cast(heads.map(|head| head.0));
        let blanks = _mm256_cmpeq_epi8(_mm256_min_epu8(heads, _mm256_set1_epi8(32)), heads);
        let word_bits = _mm256_andnot_si256(blanks, _mm256_add_epi64(blanks, _mm256_set1_epi8(-1)));
        let has_eight = _mm256_movemask_pd(_mm256_castsi256_pd(word_bits)) != 0;
        let Some(cells) = short_numbers(_mm256_and_si256(heads, word_bits)) else {
            break;
        };
        if has_eight && !(done..done + 4).all(&fits_head) {
            break;
        }
        let parted = _mm256_permutevar8x32_epi32(cells, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        *words = bytemuck::cast(_mm256_castsi256_si128(parted));
        let narrow = _mm_set1_epi32(0x0c08_0400);
        let narrowed = _mm_shuffle_epi8(_mm256_extracti128_si256::<1>(parted), narrow);
        *shapes = _mm_cvtsi128_si32(narrowed).to_le_bytes().map(Shape);
        done += 4;
    }
    done
}

/// What [`Cell::number`] gives for these words, which zeros fill up, if all four are numbers or
/// masked. The steps are those of [`short_decimal`](super::short::short_decimal).
#[target_feature(enable = "avx2")]
#[inline]
fn short_numbers(keys: __m256i) -> Option<__m256i> {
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
        // A sign alone.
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
    Some(or(without(numbers, is_masked), masks))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::short::tests::telling_words;
    use crate::text::value::Value;

    #[test]
    #[allow(unsafe_code)]
    fn each_lane_agrees_with_the_portable_twin() {
        if !is_x86_feature_detected!("avx2") {
            return;
        }
        let others = ["?", "-?", "?1", "123456789"].map(String::from);
        for (index, word) in telling_words().chain(others).enumerate() {
            let (text, lane) = (format!("{word} 5.5").into_bytes(), index % 4);
            let mut heads = [Head::at(b"7", 0); 4];
            heads[lane] = Head::at(&text, 0);
            let (mut words, mut shapes) = ([0; 4], [Shape::default(); 4]);
            // SAFETY: the processor has the feature.
            let done =
                unsafe { fill_numbers(&heads, (&mut words, &mut shapes), |_| word.len() < 9) };
            let fast = (done == 4).then_some((words[lane], shapes[lane].0));
            let value = Value::at(&text, 0).ok().filter(|_| word.len() < 9);
            let portable = value.and_then(|value| Cell::number(heads[lane], value));
            assert_eq!(
                fast,
                portable.map(|it| (it.word(), it.shape().0)),
                "{word:?}"
            );
        }
    }
}
