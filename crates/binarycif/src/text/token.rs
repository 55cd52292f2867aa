//! The kinds of token in CIF 1.1.

/// A tag, and where it lies in the text.
#[derive(Clone, Copy)]
pub(super) struct Tag<'t> {
    pub(super) text: &'t str,
    pub(super) category: &'t str,
    /// Empty if the tag has no dot.
    pub(super) column: &'t str,
    pub(super) at: usize,
}

/// Where a data value lies in the text, without its quotes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Value {
    start: usize,
    /// For a bare value of up to eight bytes, those bytes, of which none is zero. For any other, a
    /// zero byte, its kind, and its length. Most values are then known without a look at the text.
    pub(super) key: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    /// A text field, with its line ends as they were.
    Lines,
}

const fn long_key(len: usize, kind: Kind) -> u64 {
    (len as u64) << 16 | (kind as u64) << 8
}

/// By a bare value's length: which of its first eight bytes its key keeps, and what it adds.
const KEY_PARTS: [[u64; 64]; 2] = {
    let (mut parts, mut len) = ([[0; 64]; 2], 1);
    while len < 64 {
        match len {
            ..=8 => parts[0][len] = u64::MAX >> (64 - 8 * len),
            _ => parts[1][len] = long_key(len, Kind::Bare),
        }
        len += 1;
    }
    parts
};

impl Value {
    #[inline]
    pub(super) fn new(text: &[u8], start: usize, end: usize, kind: Kind) -> Self {
        let key = match &text[start..end] {
            short if kind == Kind::Bare && short.len() <= 8 => {
                (short.iter().rev()).fold(0, |key, &byte| key << 8 | u64::from(byte))
            }
            long => long_key(long.len(), kind),
        };
        Self { start, key }
    }

    /// Like [`new`](Self::new) without a branch, for a bare value of under 64 bytes, whose first
    /// `eight` may run on past its end.
    #[inline]
    pub(super) fn bare(start: usize, len: usize, eight: [u8; 8]) -> Self {
        let key = u64::from_le_bytes(eight) & KEY_PARTS[0][len % 64] | KEY_PARTS[1][len % 64];
        Self { start, key }
    }

    /// Whether it is bare and of up to eight bytes, so that [`key`](Self::key) is its bytes.
    #[inline]
    pub(super) fn is_short(self) -> bool {
        self.key as u8 != 0
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        match self.is_short() {
            true => 8 - self.key.leading_zeros() as usize / 8,
            false => (self.key >> 16) as usize,
        }
    }

    #[inline]
    pub(super) fn kind(self) -> Kind {
        match self.key as u16 {
            tag if tag == long_key(0, Kind::Quoted) as u16 => Kind::Quoted,
            tag if tag == long_key(0, Kind::Lines) as u16 => Kind::Lines,
            _ => Kind::Bare,
        }
    }

    #[inline]
    pub(super) fn in_text(self, text: &str) -> &str {
        &text[self.start..self.start + self.len()]
    }

    /// The offset of the opening quote or `;`, if there is one.
    pub(super) fn token_start(self) -> usize {
        self.start - usize::from(self.kind() != Kind::Bare)
    }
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

#[inline]
pub(super) fn starts_line(text: &[u8], at: usize) -> bool {
    matches!(text[..at], [] | [.., b'\n' | b'\r'])
}
