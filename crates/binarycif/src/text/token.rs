//! The kinds of token in CIF 1.1.

use crate::digest::Digest;

/// A tag, and where it lies in the text.
#[derive(Clone, Copy)]
pub(super) struct Tag<'t> {
    pub(super) text: &'t str,
    pub(super) category: &'t str,
    /// Empty if the tag has no dot.
    pub(super) column: &'t str,
    /// That of the column.
    pub(super) digest: Digest,
    pub(super) at: usize,
}

/// What a token is, if it is not a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Keyword {
    Tag,
    Data,
    Loop,
    Save,
    /// These two are STAR's, and CIF only reserves them.
    Global,
    Stop,
}

impl Keyword {
    #[inline]
    pub(super) fn of(word: &[u8]) -> Option<Self> {
        if word.first() == Some(&b'_') {
            return Some(Self::Tag);
        }
        if word.get(4) != Some(&b'_') && word.get(6) != Some(&b'_') {
            return None;
        }
        let is = |keyword: &[u8]| word.eq_ignore_ascii_case(keyword);
        let starts = |keyword: &[u8]| word[..5].eq_ignore_ascii_case(keyword);
        [
            (starts(b"data_"), Self::Data),
            (starts(b"save_"), Self::Save),
            (is(b"loop_"), Self::Loop),
            (is(b"global_"), Self::Global),
            (is(b"stop_"), Self::Stop),
        ]
        .into_iter()
        .find_map(|(matches, keyword)| matches.then_some(keyword))
    }
}

#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    (byte == b' ') | (byte.wrapping_sub(b'\t') <= b'\r' - b'\t')
}

#[inline]
pub(super) fn starts_line(text: &[u8], at: usize) -> bool {
    matches!(text[..at], [] | [.., b'\n' | b'\r'])
}
