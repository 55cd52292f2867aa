//! Rows that have one length, and their values at the same offsets. Most bytes of an entry are such.
//!
//! One row, which the lexer has read, gives the pattern. A later row fits if its words start at just
//! those offsets and each is a whole value. It then needs no index, and no look at each value.
//!
//! Anything else is left to the lexer, which alone reports errors. `tests/shortcuts.rs` and the fuzz
//! target `cif_aligned` compare the two.

use super::classes::{Classes, Scan, WINDOW, take_lowest};
use super::token::Keyword;
use super::word::word_end;

/// A longer row is left to the lexer.
const MAX_WINDOWS: usize = 8;

/// In fewer rows, finding the columns that never change would take longer than it saves.
const MIN_CONSTANT: usize = if cfg!(fuzzing) { 4 } else { 64 };

/// One window of the pattern, with a bit for each byte.
#[derive(Clone, Copy, Default)]
struct Part {
    /// The bytes that are of the row.
    within: u64,
    starts: u64,
    /// Where a special character could make a word other than a bare value.
    watched: u64,
    /// The starts in columns that are watched for words.
    numeric: u64,
}

/// Counts the rows from `at`, where a token starts, that fit a pattern.
pub(super) struct AlignedRows<'t> {
    text: &'t [u8],
    at: usize,
    stride: usize,
    parts: [Part; MAX_WINDOWS],
}

impl<'t> AlignedRows<'t> {
    /// The pattern is the row whose values have these `starts`, and which is `stride` bytes long.
    ///
    /// A row does not fit if it brings a word to a column that is `numeric`.
    pub(super) fn new(
        text: &'t [u8],
        at: usize,
        starts: &[u32],
        stride: usize,
        numeric: &[bool],
    ) -> Option<Self> {
        if stride > MAX_WINDOWS * WINDOW {
            return None;
        }
        let mut parts = [Part::default(); MAX_WINDOWS];
        for (&start, &is_numeric) in starts.iter().zip(numeric) {
            let offset = (start - starts[0]) as usize;
            let (part, bit) = (&mut parts[offset / WINDOW], offset % WINDOW);
            part.starts |= 1 << bit;
            part.numeric |= u64::from(is_numeric) << bit;
        }
        let mut earlier = 0;
        for (index, part) in parts[..stride.div_ceil(WINDOW)].iter_mut().enumerate() {
            let behind = |distance: u32| part.starts << distance | earlier >> (64 - distance);
            part.within = u64::MAX >> WINDOW.saturating_sub(stride - index * WINDOW);
            // A keyword has its underscore after four letters or six.
            part.watched = part.starts | behind(4) | behind(6);
            earlier = part.starts;
        }
        Some(Self {
            text,
            at,
            stride,
            parts,
        })
    }

    /// A bit for each of the first 64 columns whose bytes have had no `changes`.
    fn constant_columns(&self, changes: &[u8]) -> u64 {
        let is_start = |&at: &usize| self.parts[at / WINDOW].starts >> (at % WINDOW) & 1 == 1;
        let ends = (1..self.stride).filter(is_start).chain([self.stride]);
        let (mut start, mut constant) = (0, 0);
        for (position, end) in ends.take(64).enumerate() {
            constant |= u64::from(changes[start..end].iter().all(|&it| it == 0)) << position;
            start = end;
        }
        constant
    }
}

impl Scan for AlignedRows<'_> {
    /// The number of rows, and a bit for each of the first 64 columns that is in all of them just
    /// as in the pattern.
    type Output = (usize, u64);

    #[inline(always)]
    fn scan(self, classify: impl Fn(&[u8; WINDOW]) -> Classes) -> Self::Output {
        let (text, stride) = (self.text, self.stride);
        let parts = &self.parts[..stride.div_ceil(WINDOW)];
        let (mut at, mut rows) = (self.at, 0);
        let mut changes = [[0; WINDOW]; MAX_WINDOWS];
        'rows: while let Some(row) = text[at..].get(..parts.len() * WINDOW)
            && row[stride - 1] <= b' '
        {
            let mut follows_blank = 1;
            for (index, (window, part)) in row.as_chunks().0.iter().zip(parts).enumerate() {
                let classes = classify(window);
                let starts = !classes.blanks & (classes.blanks << 1 | follows_blank);
                follows_blank = classes.blanks >> 63;
                let misfits =
                    starts ^ part.starts | (classes.letters | classes.specials) & part.numeric;
                let doubts = classes.specials & part.watched;
                if (misfits | doubts | classes.controls()) & part.within != 0
                    && ((misfits | classes.controls()) & part.within != 0
                        || !are_harmless(text, at + index * WINDOW, doubts & part.within, part))
                {
                    break 'rows;
                }
            }
            let pattern = text[self.at - stride..][..row.len()]
                .as_chunks::<WINDOW>()
                .0;
            for (changes, (own, first)) in changes
                .iter_mut()
                .zip(row.as_chunks::<WINDOW>().0.iter().zip(pattern))
            {
                *changes = std::array::from_fn(|it| changes[it] | (own[it] ^ first[it]));
            }
            (at, rows) = (at + stride, rows + 1);
        }
        let is_long = rows >= MIN_CONSTANT;
        (
            rows,
            if is_long {
                self.constant_columns(changes.as_flattened())
            } else {
                0
            },
        )
    }
}

/// Whether each word is still one whole value, with the special characters at `doubts`.
#[inline]
fn are_harmless(text: &[u8], window: usize, mut doubts: u64, part: &Part) -> bool {
    while doubts != 0 {
        let bit = take_lowest(&mut doubts);
        let at = window + bit;
        let is_harmless = match text[at] {
            // Half the atoms of a nucleic acid have a name such as `"O5'"`.
            quote @ (b'"' | b'\'') if part.starts >> bit & 1 == 1 => {
                text[at + 1..word_end(text, at)].last() == Some(&quote)
            }
            _ if part.starts >> bit & 1 == 1 => false,
            b'_' => [4, 6].into_iter().all(|letters| {
                Keyword::of(&text[at.saturating_sub(letters)..=at])
                    .is_none_or(|it| it == Keyword::Tag)
            }),
            _ => true,
        };
        if !is_harmless {
            return false;
        }
    }
    true
}
