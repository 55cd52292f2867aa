//! Sorting 64 bytes into the classes that the lexer cares for, a bit for each byte.

use super::token::is_space;

pub(super) const WINDOW: usize = 64;

#[derive(Debug, PartialEq)]
pub(super) struct Classes {
    /// White space and control characters. Either ends a word.
    pub(super) blanks: u64,
    /// Control characters; what opens a quote, a comment or a text field; and the underscore that
    /// every tag and keyword has.
    pub(super) specials: u64,
    /// The bytes from `@` on. No number starts with one.
    pub(super) letters: u64,
}

/// A loop over windows, which is compiled once for each way to classify them.
pub(super) trait Scan: Sized {
    type Output;

    fn scan(self, classify: impl Fn(&[u8; WINDOW]) -> Classes) -> Self::Output;

    #[allow(unsafe_code)]
    fn run(self) -> Self::Output {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
        {
            // SAFETY: the processor has these features.
            return unsafe { scan_with_avx2(self) };
        }
        self.scan(Classes::portable)
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn scan_with_avx2<S: Scan>(scan: S) -> S::Output {
    scan.scan(|window| Classes::with_avx2(window))
}

impl Classes {
    pub(super) fn controls(&self) -> u64 {
        self.blanks & self.specials
    }

    /// The compiler does not find the one instruction that turns 32 tests into bits.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[inline]
    fn with_avx2(window: &[u8; WINDOW]) -> Self {
        use std::arch::x86_64::*;

        /// Each of `set` at the place of its low four bits, which no two share.
        const fn table(set: &[u8]) -> [u8; 32] {
            let (mut table, mut index) = ([0x80; 32], 0);
            while index < set.len() {
                table[set[index] as usize % 16] = set[index];
                table[set[index] as usize % 16 + 16] = set[index];
                index += 1;
            }
            table
        }

        let (mut blanks, mut specials, mut letters) = (0, 0, 0);
        let halves: [__m256i; 2] = bytemuck::cast(*window);
        for (index, bytes) in halves.into_iter().enumerate() {
            let is_in = |table: [u8; 32]| {
                _mm256_cmpeq_epi8(_mm256_shuffle_epi8(bytemuck::cast(table), bytes), bytes)
            };
            let bits = |tests| u64::from(_mm256_movemask_epi8(tests) as u32) << (32 * index);
            let is_blank = _mm256_cmpeq_epi8(_mm256_min_epu8(bytes, _mm256_set1_epi8(32)), bytes);
            let is_space = is_in(const { table(b" \t\n\x0b\x0c\r") });
            let is_mark = is_in(const { table(b"\"#';_") });
            blanks |= bits(is_blank);
            specials |= bits(_mm256_or_si256(
                is_mark,
                _mm256_xor_si256(is_blank, is_space),
            ));
            letters |= bits(_mm256_adds_epu8(bytes, _mm256_set1_epi8(0x40)));
        }
        Self {
            blanks,
            specials,
            letters,
        }
    }

    #[inline]
    pub(super) fn portable(window: &[u8; WINDOW]) -> Self {
        let is_quote = |byte| (byte == b'"') | (byte == b'\'');
        let is_mark = |byte| is_quote(byte) | (byte == b'#') | (byte == b';') | (byte == b'_');
        Self {
            blanks: bits(window, |byte| byte <= b' '),
            specials: bits(window, |byte| {
                is_mark(byte) | (byte < b' ') & !is_space(byte)
            }),
            letters: bits(window, |byte| byte >= b'@'),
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

/// The position of the lowest bit, which is cleared.
#[inline]
pub(super) fn take_lowest(bits: &mut u64) -> usize {
    let lowest = bits.trailing_zeros();
    *bits &= bits.wrapping_sub(1);
    lowest as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Scan for &[u8; WINDOW] {
        type Output = Classes;

        fn scan(self, classify: impl Fn(&[u8; WINDOW]) -> Classes) -> Classes {
            classify(self)
        }
    }

    #[test]
    fn any_byte_in_any_place_has_the_classes_of_the_portable_twin() {
        for first in 0..=u8::MAX {
            let window = std::array::from_fn(|at| first.wrapping_add(at as u8));
            assert_eq!(window.run(), Classes::portable(&window));
        }
    }
}
