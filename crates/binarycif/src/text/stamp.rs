//! A short cell as 64 bits: those in which its text, filled up with spaces, differs from spaces.

pub(super) const STAMP_LEN: usize = 8;

/// Sets `stamps` to the numbers as [`Speller::decimal`](crate::number::Speller::decimal) spells them,
/// with up to six `places`. That of a longer one means nothing.
#[allow(unsafe_code)]
pub(super) fn stamp_decimals(digits: &[i32], places: u8, stamps: &mut [u64]) {
    #[allow(unused_mut)]
    let mut done = 0;
    #[cfg(target_arch = "x86_64")]
    if digits.len() >= 4 && is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the feature.
        done = unsafe { with_avx2(digits, places, stamps) };
    }
    for (stamp, &digits) in stamps[done..].iter_mut().zip(&digits[done..]) {
        *stamp = decimal_stamp(digits, places);
    }
}

/// The stamp of one character.
pub(super) const fn bits(byte: u8) -> u64 {
    (byte ^ b' ') as u64
}

#[inline]
fn decimal_stamp(digits: i32, places: u8) -> u64 {
    /// The two digits of each number below 100, a byte for each.
    const PAIRS: [u16; 128] = {
        let (mut pairs, mut number) = ([0; 128], 0);
        while number < 100 {
            (pairs[number as usize], number) = ((number / 10) | (number % 10) << 8, number + 1);
        }
        pairs
    };
    // No division waits for another.
    let (magnitude, places) = (digits.unsigned_abs(), u32::from(places));
    let [a, b, c] = [1_000_000, 10_000, 100].map(|divisor| magnitude / divisor);
    let pairs = [a, b - 100 * a, c - 100 * b, magnitude - 100 * c];
    let singles = (pairs.iter().rev()).fold(0, |singles, &pair| {
        singles << 16 | u64::from(PAIRS[pair as usize % PAIRS.len()])
    });

    let mut zeros = (singles.trailing_zeros() / 8).min(7 - places);
    let mut stamp = singles | (bits(b'0') * u64::from_le_bytes([1; 8]));
    if places > 0 {
        // The first digit is a zero, which makes room for the point.
        let whole = u64::MAX >> (8 * places);
        stamp = (stamp & whole) >> 8 | bits(b'.') << (56 - 8 * places) | stamp & !whole;
        zeros = zeros.saturating_sub(1);
    }
    stamp >>= 8 * zeros;
    match digits < 0 {
        true => stamp << 8 | bits(b'-'),
        false => stamp,
    }
}

/// The same steps, for four numbers at a time. Returns how many are done.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(digits: &[i32], places: u8, stamps: &mut [u64]) -> usize {
    use std::arch::x86_64::*;

    let lanes = |value: u64| _mm256_set1_epi64x(value as i64);
    let (and, or) = (|a, b| _mm256_and_si256(a, b), |a, b| _mm256_or_si256(a, b));
    let (whole, last_whole) = (u64::MAX >> (8 * places), 56 - 8 * places);
    let (room, point) = match places {
        0 => (0, 0),
        _ => (8, bits(b'.') << last_whole),
    };
    let fours = digits.as_chunks::<4>().0;
    for (&digits, stamps) in fours.iter().zip(stamps.as_chunks_mut::<4>().0) {
        let digits: __m128i = bytemuck::cast(digits);
        let magnitude = _mm256_cvtepu32_epi64(_mm_abs_epi32(digits));
        // Each step halves the numbers in its lanes, with a product in place of a division.
        let high = _mm256_srli_epi64::<45>(_mm256_mul_epu32(magnitude, lanes(0xd1b7_1759)));
        let low = _mm256_sub_epi64(magnitude, _mm256_mul_epu32(high, lanes(10_000)));
        let fours = or(high, _mm256_slli_epi64::<32>(low));
        let high = _mm256_srli_epi16::<3>(_mm256_mulhi_epu16(fours, _mm256_set1_epi16(5243)));
        let low = _mm256_sub_epi16(fours, _mm256_mullo_epi16(high, _mm256_set1_epi16(100)));
        let pairs = or(high, _mm256_slli_epi32::<16>(low));
        let high = _mm256_mulhi_epu16(pairs, _mm256_set1_epi16(6554));
        let low = _mm256_sub_epi16(pairs, _mm256_mullo_epi16(high, _mm256_set1_epi16(10)));
        let singles = or(high, _mm256_slli_epi16::<8>(low));

        let is_zero = _mm256_cmpeq_epi8(or(singles, lanes(1 << last_whole)), lanes(0));
        let leads = _mm256_andnot_si256(_mm256_add_epi64(is_zero, lanes(1)), is_zero);
        let zero_bits = _mm256_sad_epu8(and(leads, _mm256_set1_epi8(8)), lanes(0));
        let stamp = or(singles, _mm256_set1_epi8(bits(b'0') as i8));
        let stamp = or(
            _mm256_srlv_epi64(and(stamp, lanes(whole)), lanes(room)),
            or(and(stamp, lanes(!whole)), lanes(point)),
        );
        let stamp = _mm256_srlv_epi64(stamp, _mm256_sub_epi64(zero_bits, lanes(room)));
        let is_negative = _mm256_cvtepi32_epi64(_mm_srai_epi32::<31>(digits));
        *stamps = bytemuck::cast(or(
            _mm256_sllv_epi64(stamp, and(is_negative, lanes(8))),
            and(is_negative, lanes(bits(b'-'))),
        ));
    }
    4 * fours.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Speller;

    #[test]
    fn both_twins_stamp_the_spelling_of_a_number() {
        let tens = (0..8).map(|power| 10_i32.pow(power));
        let edges = tens.flat_map(|ten| [ten - 1, ten, 10 * ten - 1, i32::MAX]);
        let magnitudes = (0..20_000).chain((0..100_000_000).step_by(9973));
        let numbers = Vec::from_iter(edges.chain(magnitudes).flat_map(|it| [it, -it]));
        let (mut stamps, mut speller) = (vec![0; numbers.len()], Speller::default());
        for places in 0..=6 {
            stamp_decimals(&numbers, places, &mut stamps);
            for (&digits, &stamp) in numbers.iter().zip(&stamps) {
                let text = format!("{:8}", speller.decimal(digits, places));
                let stamped = [stamp, decimal_stamp(digits, places)]
                    .map(|it| it.to_le_bytes().map(|bits| bits ^ b' '));
                assert!(
                    text.len() > STAMP_LEN || stamped.iter().all(|it| it == text.as_bytes()),
                    "{text}"
                );
            }
        }
    }
}
