//! The encoding kernel for AVX2: two shuffles squeeze out the unused bytes of four points.

use core::arch::x86_64::*;

use bytemuck::cast;

use crate::field::cpu;
use crate::field::sizes::{cannot_overflow, max_encoded_len, zero_bits_len};
use crate::point::{Delta, Point};

/// The points that the buffer on the stack is good for: more than an order can count.
const MAX_POINTS: usize = 256;

/// The size written. `None`, with `out` untouched, leaves the job and any error to the portable code.
#[allow(unsafe_code)]
#[inline]
pub(super) fn encode(base: Point, points: &[Point], out: &mut [u8]) -> Option<usize> {
    if points.len() > MAX_POINTS || !cannot_overflow(base, points.len()) || !cpu::has_avx2() {
        return None;
    }
    // SAFETY: the processor has the features that `kernel` is compiled for.
    unsafe { kernel(base, points, out) }
}

#[target_feature(enable = "avx2,popcnt")]
fn kernel(base: Point, points: &[Point], out: &mut [u8]) -> Option<usize> {
    let mut field = [0_u8; max_encoded_len(MAX_POINTS)];
    let mut position = zero_bits_len(points.len());
    let mut last: __m256i = cast([[base.x, base.y]; 4]);
    let mut magnitudes = _mm256_setzero_si256();
    for (index, group) in points.chunks(4).enumerate() {
        // Repeating the last point adds steps of zero, which take no bytes.
        let point = |index: usize| group[index.min(group.len() - 1)];
        let [a, b, c, d] = group
            .try_into()
            .unwrap_or_else(|_| [point(0), point(1), point(2), point(2)]);
        let four = _mm256_setr_epi32(a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y);
        let before = _mm256_blend_epi32(_mm256_permute4x64_epi64(four, 0x90), last, 0x03);
        last = _mm256_permute4x64_epi64(four, 0xff);
        let wide = _mm256_sub_epi32(four, before);
        magnitudes = _mm256_or_si256(
            magnitudes,
            _mm256_xor_si256(wide, _mm256_srai_epi32(wide, 31)),
        );

        let steps = _mm_packs_epi32(
            _mm256_castsi256_si128(wide),
            _mm256_extracti128_si256(wide, 1),
        );
        let zero = _mm_cmpeq_epi16(steps, _mm_setzero_si128());
        let short = _mm_cmpeq_epi16(steps, _mm_srai_epi16(_mm_slli_epi16(steps, 9), 9));
        let flagged = _mm_or_si128(steps, _mm_set1_epi16(i16::MIN));
        let words = _mm_andnot_si128(_mm_and_si128(short, _mm_set1_epi16(0x80)), flagged);

        let reversed = _mm_shuffle_epi8(
            zero,
            cast([14_u8, 12, 10, 8, 6, 4, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        );
        field[index] = (_mm_movemask_epi8(reversed) & 0xff00 >> (2 * group.len())) as u8;

        let unused = _mm_or_si128(zero, _mm_slli_epi16(short, 8));
        let kept = (!_mm_movemask_epi8(unused) as u16).to_le_bytes();
        let shuffle = [
            SQUEEZES[usize::from(kept[0])],
            SQUEEZES[usize::from(kept[1])] + 0x0808_0808_0808_0808,
        ];
        let halves: [[u8; 8]; 2] = cast(_mm_shuffle_epi8(words, cast(shuffle)));
        for (half, kept) in halves.iter().zip(kept) {
            field[position..][..8].copy_from_slice(half);
            position += kept.count_ones() as usize;
        }
    }
    if _mm256_testz_si256(magnitudes, _mm256_set1_epi32(Delta::MIN.into())) == 0 {
        return None;
    }
    out.get_mut(..position)?.copy_from_slice(&field[..position]);
    Some(position)
}

/// For each mask over four little-endian words, the bytes that it keeps, high byte first.
static SQUEEZES: [u64; 256] = {
    let mut squeezes = [0; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (mask, byte) = (index / 8, (7 - index % 8) ^ 1);
        if mask >> byte & 1 != 0 {
            squeezes[mask] = squeezes[mask] << 8 | byte as u64;
        }
        index += 1;
    }
    squeezes
};

#[cfg(test)]
mod tests {
    use super::super::portable::{encode_steps, steps};
    use super::*;

    #[test]
    fn agrees_with_the_portable_encoder() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..4000 {
            let (mut last, reach) = (Point::new(5, -9), [1, 70, 16_500][rng.usize(..3)]);
            let points: [Point; MAX_POINTS] = core::array::from_fn(|_| {
                last = Point::new(
                    last.x + rng.i32(-reach..=reach),
                    last.y + rng.i32(-reach..=reach),
                );
                last
            });
            let (points, room) = (&points[..rng.usize(..=MAX_POINTS)], rng.usize(..1200));
            let (mut expected, mut found) = ([7; 1200], [7; 1200]);
            let len = encode_steps(steps(Point::default(), points), &mut expected[..room]).ok();
            let also = encode(Point::default(), points, &mut found[..room]);
            assert!((also, found) == (len, expected) || !cpu::has_avx2());
        }
    }
}
