//! The coders of [`four_bytes`](super::four_bytes) with the four planes side by side in one register.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::block::{Block, load_planes, store_planes};

/// Proof that the processor has AVX2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Available(());

impl Available {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    #[inline]
    pub(super) fn encode(self, children: &Block, count: usize, out: &mut Block) -> [u8; 4] {
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { encode(children, count, out) }
    }

    #[inline]
    pub(super) fn decode(self, deltas: &Block, count: usize, parent: [u8; 4], out: &mut Block) {
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { decode(deltas, count, parent, out) }
    }
}

#[target_feature(enable = "avx2")]
fn encode(children: &Block, count: usize, out: &mut Block) -> [u8; 4] {
    let indices = _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8);
    let absent = _mm256_cmpgt_epi32(indices, _mm256_set1_epi32(count as i32));
    let records = _mm256_or_si256(cast(*children), absent);
    let mut minima = _mm256_min_epu8(records, _mm256_permute4x64_epi64::<0b01_00_11_10>(records));
    minima = _mm256_min_epu8(minima, _mm256_shuffle_epi32::<0b01_00_11_10>(minima));
    minima = _mm256_min_epu8(minima, _mm256_shuffle_epi32::<0b10_11_00_01>(minima));

    let deltas = _mm256_andnot_si256(absent, _mm256_sub_epi8(records, minima));
    let halves_together = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    let mut planes = transpose_bits(_mm256_permutevar8x32_epi32(
        transpose_bytes(deltas),
        halves_together,
    ));
    for step in 0..3 {
        let (low_halves, gap) = gap(step, count);
        let high = _mm256_srl_epi64(_mm256_andnot_si256(low_halves, planes), gap);
        planes = _mm256_or_si256(_mm256_and_si256(low_halves, planes), high);
    }
    store_planes(cast(planes), count, out);
    _mm256_cvtsi256_si32(minima).to_le_bytes()
}

#[target_feature(enable = "avx2")]
fn decode(deltas: &Block, count: usize, parent: [u8; 4], out: &mut Block) {
    let [a, b, c, d] = load_planes(deltas, count);
    let mut planes = _mm256_setr_epi64x(a as i64, b as i64, c as i64, d as i64);
    for step in [2, 1, 0] {
        let (low_halves, gap) = gap(step, count);
        planes = _mm256_blendv_epi8(_mm256_sll_epi64(planes, gap), planes, low_halves);
    }
    let halves_apart = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    let deltas = transpose_bytes(_mm256_permutevar8x32_epi32(
        transpose_bits(planes),
        halves_apart,
    ));
    *out = cast(_mm256_add_epi8(
        deltas,
        _mm256_set1_epi32(i32::from_le_bytes(parent)),
    ));
}

/// The low half of every 16, 32 or 64 bits, and how many of its bits `count` values leave unused.
#[inline]
#[target_feature(enable = "avx2")]
fn gap(step: usize, count: usize) -> (__m256i, __m128i) {
    let low_halves = match step {
        0 => _mm256_set1_epi16(0xff),
        1 => _mm256_set1_epi32(0xffff),
        _ => _mm256_set1_epi64x(0xffff_ffff),
    };
    (low_halves, _mm_cvtsi32_si128((8 - count as i32) << step))
}

/// Transposes the 4 × 4 matrix of bytes in each half.
#[inline]
#[target_feature(enable = "avx2")]
fn transpose_bytes(rows: __m256i) -> __m256i {
    const ORDER: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
    _mm256_shuffle_epi8(rows, cast([ORDER; 2]))
}

/// Transposes the 8 × 8 matrix of bits in each quarter.
#[inline]
#[target_feature(enable = "avx2")]
fn transpose_bits(rows: __m256i) -> __m256i {
    let rows = swap_bits::<7>(rows, 0x00aa_00aa_00aa_00aa);
    let rows = swap_bits::<14>(rows, 0x0000_cccc_0000_cccc);
    swap_bits::<28>(rows, 0x0000_0000_f0f0_f0f0)
}

/// Swaps each bit of `mask` with the one `DISTANCE` above it.
#[inline]
#[target_feature(enable = "avx2")]
fn swap_bits<const DISTANCE: i32>(bits: __m256i, mask: i64) -> __m256i {
    let difference = _mm256_xor_si256(bits, _mm256_srli_epi64::<DISTANCE>(bits));
    let difference = _mm256_and_si256(difference, _mm256_set1_epi64x(mask));
    let both = _mm256_xor_si256(difference, _mm256_slli_epi64::<DISTANCE>(difference));
    _mm256_xor_si256(bits, both)
}
