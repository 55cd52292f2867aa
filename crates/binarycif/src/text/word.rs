//! Where a word ends, found many bytes at a time.

use crate::Mask;

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// Eight bytes of text from the start of a token. Most tokens end within them.
#[derive(Clone, Copy, Default)]
pub(super) struct Head(pub(super) u64);

impl Head {
    #[inline]
    pub(super) fn at(text: &[u8], start: usize) -> Self {
        #[cold]
        fn padded(rest: &[u8]) -> [u8; 8] {
            std::array::from_fn(|at| rest.get(at).copied().unwrap_or(b' '))
        }
        let eight = text.get(start..start.wrapping_add(8));
        Self(u64::from_le_bytes(match eight.map(<[u8; 8]>::try_from) {
            Some(Ok(eight)) => eight,
            _ => padded(&text[start..]),
        }))
    }

    /// The lowest bit is the top one of the first space or control character.
    #[inline]
    fn blanks(self) -> u64 {
        // Subtracting sets the top bit of a byte that is less. Its borrow spoils only later bytes.
        self.0.wrapping_sub(ONES * u64::from(b'!')) & !self.0 & (ONES << 7)
    }

    /// The number of bytes before the first blank; 8 if there is none.
    #[inline]
    pub(super) fn word_len(self) -> usize {
        self.blanks().trailing_zeros() as usize / 8
    }

    /// That of the value which starts so.
    #[inline]
    pub(super) fn mask(self) -> Mask {
        let [first, second, ..] = self.0.to_le_bytes();
        match (first, second <= b' ') {
            (b'.', true) => Mask::Inapplicable,
            (b'?', true) => Mask::Unknown,
            _ => Mask::Present,
        }
    }

    /// The bits up to the end of the first blank.
    #[inline]
    pub(super) fn key_bits(self) -> u64 {
        let blanks = self.blanks();
        blanks ^ blanks.wrapping_sub(1)
    }

    /// The word with its blank. Tokens that are a word of under eight bytes differ by this.
    #[inline]
    pub(super) fn key(self) -> u64 {
        self.0 & self.key_bits()
    }
}

/// Where the word at `start` ends: at the first space or control character.
#[inline]
pub(super) fn word_end(text: &[u8], start: usize) -> usize {
    let mut end = start;
    loop {
        let len = Head::at(text, end).word_len();
        end += len;
        if len < 8 {
            return end;
        }
    }
}

/// Like [`word_end`], and a place from there on that only white space comes before.
///
/// A tag and the padding after it are of another length each time. A loop over them would end where
/// the processor does not expect it.
#[inline]
#[allow(unsafe_code)]
pub(super) fn word_and_gap(text: &[u8], start: usize) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(window) = text[start..].first_chunk()
        // SAFETY: every x86-64 processor has SSE2.
        && let (len @ ..64, next) = unsafe { with_sse2(window) }
    {
        return (start + len, start + next);
    }
    let end = word_end(text, start);
    (end, end)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "sse2")]
#[inline]
fn with_sse2(window: &[u8; 64]) -> (usize, usize) {
    use std::arch::x86_64::*;

    let (mut blanks, mut gaps) = (0, 0);
    let quarters: [__m128i; 4] = bytemuck::cast(*window);
    for (index, bytes) in quarters.into_iter().enumerate() {
        let is = |byte: u8| _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte as i8));
        let bits = |tests| u64::from(_mm_movemask_epi8(tests) as u16) << (16 * index);
        blanks |= bits(_mm_cmpeq_epi8(
            _mm_min_epu8(bytes, _mm_set1_epi8(32)),
            bytes,
        ));
        gaps |= bits(_mm_or_si128(is(b' '), is(b'\n')));
    }
    let word = blanks.wrapping_sub(1) & !blanks;
    let (len, next) = (blanks.trailing_zeros(), (word | gaps).trailing_ones());
    (len as usize, next as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_byte_in_any_place_ends_a_word_and_its_gap_where_it_should() {
        for len in [1, 7, 8, 30, 63, 64, 70] {
            let clean = format!("{}  \n {}", "w".repeat(len), "next ".repeat(16)).into_bytes();
            for (at, byte) in (0..80).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
                let mut text = clean.clone();
                text[at] = byte;
                let expected = text.iter().position(|&byte| byte <= b' ').unwrap();
                let (end, next) = word_and_gap(&text, 0);
                assert_eq!((end, word_end(&text, 0)), (expected, expected));
                assert!(text[end..next].iter().all(|byte| b" \n".contains(byte)));
            }
        }
    }
}
