//! Decimals of up to eight bytes, which are nearly all of them, each handled as one integer.

use super::word::Head;

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// What [`parse_decimal`](crate::number::parse_decimal) gives for the first `len` bytes of `head`.
///
/// A loop over the digits would end at another count for each number, and the processor would
/// guess that wrong every time. Here all eight bytes are worked on at once.
#[inline]
pub(super) fn short_decimal(head: Head, len: usize) -> Option<(i32, u8)> {
    let is_negative = head.0 as u8 == b'-';
    let body = if is_negative { head.0 >> 8 } else { head.0 };
    let len = len as u32 - u32::from(is_negative);
    // The digits' values go to the top, so that the bytes below them are leading zeros.
    let mut digits = (body ^ (ONES * u64::from(b'0'))).checked_shl(64 - 8 * len)?;
    // Adding 0x76 sets the top bit of a byte that is over 9.
    let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES << 7);
    let (mut places, mut whole_len) = (0, len);
    if others != 0 {
        let (point, before) = (others >> 7, (others >> 7) - 1);
        places = others.leading_zeros() / 8;
        whole_len = len - places - 1;
        let is_one_point =
            others & (others - 1) == 0 && digits & (point * 0xff) == point * u64::from(b'.' ^ b'0');
        if !is_one_point || places == 0 || whole_len == 0 {
            return None;
        }
        // The digits before the point move up into its place.
        digits = (digits & before) << 8 | digits & !before << 8;
    }
    let magnitude = join_digits(digits) as i32;
    if (body as u8 == b'0') & (whole_len > 1) | is_negative & (magnitude == 0) {
        return None;
    }
    Some((
        if is_negative { -magnitude } else { magnitude },
        places as u8,
    ))
}

/// The number that eight digits make. Each step joins neighbours: into pairs, fours, then all.
#[inline]
pub(super) fn join_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::number::parse_decimal;

    /// Every word of a few telling characters, and every character in each place of a number.
    pub(in crate::text) fn telling_words() -> impl Iterator<Item = String> {
        let words = (1..=8).flat_map(|len| {
            (0..4_usize.pow(len)).map(move |code| {
                String::from_iter((0..len).map(|at| ['0', '9', '.', '-'][code >> (2 * at) & 3]))
            })
        });
        let changed = (0..6).flat_map(|at| {
            ('!'..='\u{17f}').map(move |c| format!("{}{c}{}", &"-12.34"[..at], &"-12.34"[at + 1..]))
        });
        words
            .chain(changed)
            .chain(["12345678".into(), "8765.432".into()])
    }

    #[test]
    fn decimals_agree_with_the_plain_parser() {
        for word in telling_words() {
            let head = Head::at(format!("{word} 5.5").as_bytes(), 0);
            let (short, plain) = (short_decimal(head, word.len()), parse_decimal(&word));
            assert_eq!(short, plain, "{word:?}");
        }
    }
}
