//! The kinds of token in CIF 1.1.

/// Where a data value lies in the text, without its quotes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) kind: Kind,
}

impl Value {
    /// The offset of the opening quote or `;`, if there is one.
    pub(super) fn token_start(self) -> usize {
        self.start - usize::from(self.kind != Kind::Bare)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    /// A text field, with its line ends as they were.
    Lines,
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
    pub(super) fn of(word: &str) -> Option<Self> {
        let word = word.as_bytes();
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
