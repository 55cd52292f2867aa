//! Sorting 64 bytes into the classes that the lexer cares for, a bit for each byte.

use super::token::is_space;

pub(super) const WINDOW: usize = 64;

pub(super) struct Classes {
    pub(super) spaces: u64,
    /// What opens a quote, a comment or a text field, if it starts a token.
    pub(super) marks: u64,
    /// Control characters, and the underscore that every tag and keyword has.
    pub(super) specials: u64,
}

impl Classes {
    /// The compiler does not find the one instruction that turns 32 tests into bits.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[inline]
    pub(super) fn with_avx2(window: &[u8; WINDOW]) -> Self {
        use std::arch::x86_64::*;

        let (mut spaces, mut marks, mut specials) = (0, 0, 0);
        for (index, bytes) in bytemuck::cast::<_, [__m256i; 2]>(*window)
            .into_iter()
            .enumerate()
        {
            let all = |byte: u8| _mm256_set1_epi8(byte as i8);
            let is = |byte: u8| _mm256_cmpeq_epi8(bytes, all(byte));
            let at_most =
                |bytes, most: u8| _mm256_cmpeq_epi8(_mm256_min_epu8(bytes, all(most)), bytes);
            let bits = |tests| u64::from(_mm256_movemask_epi8(tests) as u32) << (32 * index);
            let is_break = at_most(_mm256_sub_epi8(bytes, all(b'\t')), b'\r' - b'\t');
            let quotes = _mm256_or_si256(is(b'"'), is(b'\''));
            spaces |= bits(_mm256_or_si256(is(b' '), is_break));
            marks |= bits(_mm256_or_si256(quotes, _mm256_or_si256(is(b'#'), is(b';'))));
            specials |= bits(_mm256_or_si256(is(b'_'), at_most(bytes, b' ' - 1)));
        }
        specials &= !spaces;
        Self {
            spaces,
            marks,
            specials,
        }
    }

    #[inline]
    pub(super) fn portable(window: &[u8; WINDOW]) -> Self {
        Self {
            spaces: bits(window, is_space),
            marks: bits(window, |byte| {
                (byte == b'"') | (byte == b'#') | (byte == b'\'') | (byte == b';')
            }),
            specials: bits(window, |byte| {
                (byte == b'_') | (byte < b' ') & !is_space(byte)
            }),
        }
    }
}

/// A bit for each byte that passes `test`.
#[inline(always)]
fn bits(window: &[u8; WINDOW], test: impl Fn(u8) -> bool) -> u64 {
    // The tests are vectorized, and a multiplication gathers eight of them into the top byte.
    let mut flags = [0; WINDOW];
    for (flag, &byte) in flags.iter_mut().zip(window) {
        *flag = u8::from(test(byte));
    }
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    (flags.as_chunks().0.iter().rev()).fold(0, |bits, eight| bits << 8 | gather(eight))
}
