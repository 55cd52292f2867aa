//! Decimals of up to eight bytes after their sign, which are most of them, each handled as one integer.

use super::words::is_separator;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const POWERS_OF_TEN: [f32; 8] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

/// The float that `text` starts with, and its length, if it has up to seven digits and is below a
/// million. Such a number loses no digit.
///
/// A loop over the digits would end at another count for each number, and the processor would
/// guess that wrong every time.
#[inline]
pub(super) fn short_float(text: &[u8]) -> Option<(f32, usize)> {
    let sign_len = usize::from(text.first() == Some(&b'-'));
    let body = &text[sign_len..];
    let [eight @ .., ninth]: [u8; 9] = match body.first_chunk() {
        Some(&nine) => nine,
        None => std::array::from_fn(|at| body.get(at).copied().unwrap_or(b' ')),
    };
    let word = u64::from_le_bytes(eight);
    let byte_at = |at: u32| word.checked_shr(8 * at).map_or(ninth, |rest| rest as u8);
    let digits = word ^ (ONES * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a byte that is over 9.
    let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES << 7);
    let whole_len = others.trailing_zeros() / 8;
    if whole_len > 6 {
        return None;
    }
    let has_point = byte_at(whole_len) == b'.';
    let len = (others & others.wrapping_sub(has_point.into())).trailing_zeros() / 8;
    let count = len - u32::from(has_point);
    if count == 0 || !is_separator(byte_at(len)) {
        return None;
    }
    // The fraction closes up over the point, and all digits go to the top, above leading zeros.
    let whole = (1 << (8 * whole_len)) - 1;
    let digits = (digits & whole | digits >> 8 & !whole) << (64 - 8 * count);
    // Each step joins neighbours: into pairs, fours, then all.
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    let number = (fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as i32;
    // Both are exact in a float, so their quotient is the float nearest to the text.
    let size = number as f32 / POWERS_OF_TEN[(count - whole_len) as usize % 8];
    let float = f32::from_bits(size.to_bits() | (sign_len as u32) << 31);
    Some((float, sign_len + len as usize))
}

#[cfg(test)]
mod tests {
    use super::short_float;

    #[test]
    fn what_it_takes_is_what_the_standard_library_reads() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..300_000 {
            let len = random.usize(1..11);
            let mut pick = |from: &str| random.choice(from.chars().collect::<Vec<_>>()).unwrap();
            let word: String = (0..len)
                .map(|_| pick("00123456789012345678999..-e+/:é"))
                .collect();
            let text = word.clone() + ["", " ", ",1", " 12345678"][random.usize(..4)];
            if let Some((float, len)) = short_float(text.as_bytes()) {
                assert_eq!(
                    Ok(float.to_bits()),
                    word.parse().map(f32::to_bits),
                    "{text}"
                );
                assert!(len == word.len() && float.abs() < 1e6, "{text}");
                taken += 1;
            }
        }
        assert!(taken > 50_000);
        assert_eq!(short_float(b"-1.234567 "), Some((-1.234567, 9)));
    }
}
