//! Four short values to cells at once, without a branch on any of them.

use std::arch::x86_64::*;
use std::iter;

use super::cell::{Cell, Shape};
use super::fill::Rows;
use super::word::Head;
use crate::Mask;

/// Sets `rows` to the values that start with `heads`, where four in a row are short numbers or
/// masked. Returns a bit for each four that are set. `fits_head` tells whether a row's word ends
/// within eight bytes.
///
/// The steps are those of [`short_decimal`](super::short::short_decimal). Each waits for the one
/// before it, so they are taken in two passes, within which the processor overlaps more rows.
#[target_feature(enable = "avx2")]
pub(super) fn fill_numbers(
    heads: &[Head],
    (words, shapes): Rows<'_>,
    fits_head: impl Fn(usize) -> bool,
) -> u32 {
    const GROUPS: usize = 8;
    let mut rows =
        iter::zip(words.as_chunks_mut::<4>().0, shapes.as_chunks_mut::<4>().0).enumerate();
    let mut fours = [Four([_mm256_setzero_si256(); 3]); GROUPS];
    let mut done = 0u32;
    for heads in heads.as_chunks::<4>().0.chunks(GROUPS) {
        let mut others = lanes(0);
        for (four, heads) in fours.iter_mut().zip(heads) {
            *four = Four::new(bytemuck::cast(heads.map(|head| head.0)));
            others = _mm256_or_si256(others, four.non_digits());
        }
        let are_serials = _mm256_testz_si256(others, others) != 0;
        for (four, (group, (words, shapes))) in fours[..heads.len()].iter().zip(&mut rows) {
            let (cells, mut are_numbers) = if are_serials {
                four.serials()
            } else {
                four.cells()
            };
            if four.has_eight_bytes() {
                are_numbers &= (4 * group..4 * group + 4).all(&fits_head);
            }
            let parted =
                _mm256_permutevar8x32_epi32(cells, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
            *words = bytemuck::cast(_mm256_castsi256_si128(parted));
            let narrow = _mm_set1_epi32(0x0c08_0400);
            let narrowed = _mm_shuffle_epi8(_mm256_extracti128_si256::<1>(parted), narrow);
            *shapes = _mm_cvtsi128_si32(narrowed).to_le_bytes().map(Shape);
            done |= u32::from(are_numbers) << group;
        }
    }
    done
}

/// Four words, which zeros fill up; the same without a sign; and the values of their digits, which
/// end where the lanes do.
#[derive(Clone, Copy)]
struct Four([__m256i; 3]);

impl Four {
    #[target_feature(enable = "avx2")]
    #[inline]
    fn new(heads: __m256i) -> Self {
        let blanks = _mm256_cmpeq_epi8(_mm256_min_epu8(heads, bytes(b' ')), heads);
        let word_bits = _mm256_andnot_si256(blanks, _mm256_add_epi64(blanks, lanes(-1)));
        let keys = _mm256_and_si256(heads, word_bits);
        let sign_bits = _mm256_and_si256(starts_with(heads, b'-'), lanes(8));
        let body = _mm256_srlv_epi64(keys, sign_bits);
        let spare_bits = _mm256_sad_epu8(_mm256_andnot_si256(word_bits, bytes(8)), lanes(0));
        let padding = _mm256_add_epi64(spare_bits, sign_bits);
        let digits = _mm256_sllv_epi64(_mm256_xor_si256(body, bytes(b'0')), padding);
        Self([keys, body, digits])
    }

    /// Whether any word may go on beyond its lane.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn has_eight_bytes(&self) -> bool {
        _mm256_testz_si256(self.0[0], lanes(0xff << 56)) == 0
    }

    /// Zero if the words have only digits.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn non_digits(&self) -> __m256i {
        let [keys, body, digits] = self.0;
        _mm256_or_si256(
            _mm256_subs_epu8(digits, bytes(9)),
            _mm256_xor_si256(keys, body),
        )
    }

    /// Like [`cells`](Self::cells), for words that have only digits.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn serials(&self) -> (__m256i, bool) {
        let padded = is_padded(self.0[1]);
        (join(self.0[2]), _mm256_testz_si256(padded, padded) != 0)
    }

    /// What [`Cell::number`] gives for each, and whether all four are numbers or masked.
    #[target_feature(enable = "avx2")]
    #[inline]
    fn cells(&self) -> (__m256i, bool) {
        let [keys, body, digits] = self.0;
        let (and, or, without) = (
            |a, b| _mm256_and_si256(a, b),
            |a, b| _mm256_or_si256(a, b),
            |a, b| _mm256_andnot_si256(b, a),
        );
        let is_negative = starts_with(keys, b'-');
        let point = _mm256_cmpeq_epi8(digits, bytes(b'.' ^ b'0'));
        let (digits, ones) = (without(digits, point), and(point, bytes(1)));
        let below = _mm256_add_epi64(ones, lanes(-1));
        let before = without(below, is(point, 0));
        let places = _mm256_sad_epu8(and(point, lanes(0x0001_0203_0405_0607)), lanes(0));
        let joined = or(
            _mm256_slli_epi64::<8>(and(digits, before)),
            without(digits, before),
        );
        let magnitude = join(joined);
        let word = _mm256_sub_epi64(_mm256_xor_si256(magnitude, is_negative), is_negative);

        let faults = [
            _mm256_subs_epu8(digits, bytes(9)),
            // A second point.
            and(ones, below),
            // A sign alone.
            starts_with(body, 0),
            starts_with(body, b'.'),
            // A point comes last.
            _mm256_srli_epi64::<56>(point),
            is_padded(body),
            and(is_negative, is(digits, 0)),
        ];
        let (is_dot, is_unknown) = (is(keys, b'.'.into()), is(keys, b'?'.into()));
        let is_masked = or(is_dot, is_unknown);
        let masked = |flags, mask| and(flags, lanes(Cell::masked(mask).0 as i64));
        let numbers = _mm256_blend_epi32::<0x55>(_mm256_slli_epi64::<32>(places), word);
        let masks = or(
            masked(is_dot, Mask::Inapplicable),
            masked(is_unknown, Mask::Unknown),
        );
        let is_sound = _mm256_testc_si256(is_masked, faults.into_iter().fold(lanes(0), or)) != 0;
        (or(without(numbers, is_masked), masks), is_sound)
    }
}

/// The number that the eight digits of each lane make.
#[target_feature(enable = "avx2")]
#[inline]
fn join(digits: __m256i) -> __m256i {
    let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    _mm256_add_epi64(
        _mm256_mul_epu32(fours, lanes(10_000)),
        _mm256_srli_epi64::<32>(fours),
    )
}

/// Whether a zero comes first, and before another digit.
#[target_feature(enable = "avx2")]
#[inline]
fn is_padded(words: __m256i) -> __m256i {
    is(_mm256_and_si256(words, lanes(0xf0ff)), 0x3030)
}

#[target_feature(enable = "avx2")]
#[inline]
fn lanes(value: i64) -> __m256i {
    _mm256_set1_epi64x(value)
}

#[target_feature(enable = "avx2")]
#[inline]
fn bytes(byte: u8) -> __m256i {
    _mm256_set1_epi8(byte as i8)
}

#[target_feature(enable = "avx2")]
#[inline]
fn is(four: __m256i, value: i64) -> __m256i {
    _mm256_cmpeq_epi64(four, lanes(value))
}

#[target_feature(enable = "avx2")]
#[inline]
fn starts_with(four: __m256i, byte: u8) -> __m256i {
    is(_mm256_and_si256(four, lanes(0xff)), byte.into())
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
            let fast = (done == 1).then_some((words[lane], shapes[lane].0));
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
