//! The decoding kernel for AVX2: one shuffle spreads the deltas of four points.

use core::arch::x86_64::*;

use bytemuck::{cast, pod_read_unaligned};

use super::layout::{CODES, Cursor, Pair, span};
use crate::field::cpu;
use crate::point::Point;

const VECTOR: usize = 16;

/// As the portable kernel; `None` without AVX2, or for less than a vector of input.
#[allow(unsafe_code)]
#[inline]
pub(super) fn decode(bytes: &[u8], cursor: &mut Cursor, groups: &mut [[Point; 4]]) -> Option<()> {
    // SAFETY: the processor has the features that `kernel` is compiled for.
    cpu::has_avx2().then(|| unsafe { kernel(bytes, cursor, groups) })?
}

#[target_feature(enable = "avx2,bmi2")]
fn kernel(bytes: &[u8], cursor: &mut Cursor, groups: &mut [[Point; 4]]) -> Option<()> {
    let last_start = bytes.len().checked_sub(VECTOR)?;
    // Near the end a vector starts early; the second value says by how much.
    let load = |position: usize| -> (__m128i, usize) {
        let start = position.min(last_start);
        (
            pod_read_unaligned(&bytes[start..][..VECTOR]),
            (position - start) % VECTOR,
        )
    };
    let top_bits = |(vector, early)| _mm_movemask_epi8(vector) as u32 >> early;

    let mut position = cursor.position;
    let mut flags = top_bits(load(position));
    let mut last: __m256i = cast([[cursor.last.x, cursor.last.y]; 4]);
    for (group, &zeros) in groups.iter_mut().zip(bytes) {
        let (vector, early) = load(position);
        let [first, second] = Pair::next_two(zeros, flags);
        let len = first.len() + second.len();
        // The next flags come from loads that need not wait for this group's length.
        flags = (top_bits((vector, early)) | top_bits(load(position + VECTOR)) << VECTOR) >> len;
        position += len;

        let moved =
            |pair: Pair, by: usize| SHUFFLES[pair.code()] + by as u64 * 0x0101_0101_0101_0101;
        let words = _mm_shuffle_epi8(
            vector,
            cast([moved(first, early), moved(second, early + first.len())]),
        );
        // A two-byte delta has its flag in the word's top bit; a one-byte delta is the low byte.
        let long = _mm_srai_epi16(_mm_slli_epi16(words, 1), 1);
        let short = _mm_srai_epi16(_mm_slli_epi16(words, 9), 9);
        let deltas = _mm256_cvtepi16_epi32(_mm_blendv_epi8(short, long, _mm_srai_epi16(words, 15)));

        let pairs = _mm256_add_epi32(deltas, _mm256_slli_si256(deltas, 8));
        let carried = _mm256_blend_epi32(
            _mm256_setzero_si256(),
            _mm256_permute4x64_epi64(pairs, 0x55),
            0xf0,
        );
        let points = _mm256_add_epi32(_mm256_add_epi32(pairs, carried), last);
        last = _mm256_permute4x64_epi64(points, 0xff);
        let [a, b, c, d]: [[i32; 2]; 4] = cast(points);
        let point = |[x, y]: [i32; 2]| Point::new(x, y);
        *group = [point(a), point(b), point(c), point(d)];
    }
    let [x, y, ..]: [i32; 8] = cast(last);
    *cursor = Cursor {
        position,
        last: Point::new(x, y),
    };
    Some(())
}

/// For each pair, the source of each byte of four little-endian words; `0x80` and up give zero.
static SHUFFLES: [u64; CODES] = {
    let mut shuffles = [0; CODES];
    let mut index = 0;
    while index < CODES * 4 {
        let (code, slot) = (index / 4, index % 4);
        let word = match span(code, slot) {
            (_, 0) => 0x8080,
            (offset, 1) => 0x8000 | offset,
            (offset, _) => offset << 8 | (offset + 1),
        };
        shuffles[code] |= (word as u64) << (16 * slot);
        index += 1;
    }
    shuffles
};

#[cfg(test)]
mod tests {
    use super::super::portable;
    use super::*;

    #[test]
    fn agrees_with_the_portable_kernel_on_any_bytes() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut bytes = [0; 120];
            rng.fill(&mut bytes);
            let (bytes, count) = (&bytes[..rng.usize(VECTOR..120)], rng.usize(..10));
            let last = Point::new(rng.i16(..).into(), rng.i16(..).into());
            let mut expected = (
                Cursor {
                    position: count,
                    last,
                },
                [[last; 4]; 10],
            );
            let mut found = expected;
            portable::decode(bytes, &mut expected.0, bytes, &mut expected.1[..count]);
            match decode(bytes, &mut found.0, &mut found.1[..count]) {
                Some(()) if expected.0.position <= bytes.len() => assert_eq!(found, expected),
                Some(()) => assert!(found.0.position > bytes.len()),
                None => assert!(!cpu::has_avx2()),
            }
        }
    }
}
