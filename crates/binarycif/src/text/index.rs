//! Where the values of loops lie in the text.

use std::ops::Range;

use deltapack_core::Budget;

use super::aligned::AlignedRows;
use super::classes::Scan;
use super::lexer::Lexer;
use super::starts::SPARE;
use crate::{Error, Result};

/// The most values that the lexer reads before it looks for a pattern again, unless a row has more.
const MAX_BATCH: usize = 1 << 12;
/// Fewer aligned rows would not repay a stretch of their own.
const MIN_ALIGNED: usize = 4;
/// A stretch of listed rows ends once it is this long, since its starts have 32 bits.
const MAX_LISTED_LEN: usize = 1 << 24;

/// The rows of the loops of a block.
#[derive(Default)]
pub(super) struct Index {
    pub(super) stretches: Vec<Stretch>,
    starts: Vec<u32>,
}

/// Rows of a loop that are found in one way.
pub(super) struct Stretch {
    /// Where its first value starts.
    start: usize,
    pub(super) rows: usize,
    /// Where in [`Index::starts`] its rows are listed, or only the first if they are aligned.
    first: usize,
    /// The length of each row, if they are [aligned](super::aligned).
    stride: Option<usize>,
    /// A bit for each of the first columns that is known to have one value in all its rows.
    constant: u64,
}

impl Stretch {
    pub(super) fn is_constant(&self, position: usize) -> bool {
        position < 64 && self.constant >> position & 1 == 1
    }
}

/// Where the values of one column start, in some rows.
#[derive(Clone, Copy)]
pub(super) enum Starts<'i> {
    Aligned {
        first: usize,
        stride: usize,
    },
    Listed {
        base: usize,
        /// From that of the first row on.
        offsets: &'i [u32],
        width: usize,
    },
}

impl Starts<'_> {
    #[inline]
    pub(super) fn get(self, row: usize) -> usize {
        match self {
            Self::Aligned { first, stride } => first + row * stride,
            Self::Listed {
                base,
                offsets,
                width,
            } => base + offsets[row * width] as usize,
        }
    }

    /// Those from `row` on.
    pub(super) fn skip(mut self, row: usize) -> Self {
        match &mut self {
            Self::Aligned { first, stride } => *first += row * *stride,
            Self::Listed { offsets, width, .. } => *offsets = &offsets[row * *width..],
        }
        self
    }
}

/// The search for the rows of one loop.
pub(super) struct Search {
    /// Where the text of the block starts. The index counts from there.
    pub(super) origin: usize,
    /// A flag for each column, which is cleared at a value that starts as no number or mask does.
    pub(super) numeric: Vec<bool>,
    /// False only to test that the outcome is the same.
    pub(super) finds_aligned: bool,
}

impl Index {
    /// Makes room for so many `stretches` and listed `values`.
    pub(super) fn expect(
        &mut self,
        stretches: usize,
        values: usize,
        budget: &Budget,
    ) -> Result<()> {
        budget.reserve(&mut self.stretches, stretches)?;
        Ok(budget.reserve(&mut self.starts, values)?)
    }

    /// The starts of the column at `position` in a `stretch` of a loop of `width` tags.
    pub(super) fn column(&self, stretch: &Stretch, width: usize, position: usize) -> Starts<'_> {
        let offsets = &self.starts[stretch.first..];
        match stretch.stride {
            Some(stride) => Starts::Aligned {
                first: stretch.start + (offsets[position] - offsets[0]) as usize,
                stride,
            },
            None => Starts::Listed {
                base: stretch.start,
                offsets: &offsets[position..],
                width,
            },
        }
    }

    /// Adds rows up to the first token that is not a value, or until about `most` values are listed.
    /// Returns their stretches, and whether the loop has ended.
    pub(super) fn add_rows(
        &mut self,
        lexer: &mut Lexer<'_>,
        search: &mut Search,
        most: usize,
        budget: &Budget,
    ) -> Result<(Range<usize>, bool)> {
        let (first, listed_before) = (self.stretches.len(), self.starts.len());
        let width = search.numeric.len();
        let mut batch = 1;
        while self.starts.len() - listed_before < most {
            if self.list(lexer, search, batch, first, budget)? < batch {
                return Ok((first..self.stretches.len(), true));
            }
            batch = match search.finds_aligned && self.follow_pattern(lexer, search, budget)? {
                true => 1,
                false => (4 * batch).min(MAX_BATCH.div_ceil(width)),
            };
        }
        Ok((first..self.stretches.len(), false))
    }

    /// Lists the values of up to `rows` rows, in a stretch from the `first` on. Returns how many.
    fn list(
        &mut self,
        lexer: &mut Lexer<'_>,
        search: &mut Search,
        rows: usize,
        first: usize,
        budget: &Budget,
    ) -> Result<usize> {
        let (width, len, at) = (search.numeric.len(), self.starts.len(), lexer.at);
        let open = (self.stretches[first..].last_mut()).filter(|last| {
            last.stride.is_none() && at - search.origin - last.start < MAX_LISTED_LEN
        });
        let base = open.as_ref().map_or(at, |open| search.origin + open.start);
        budget.reserve(&mut self.starts, rows * width + SPARE)?;
        self.starts.resize(len + rows * width + SPARE, 0);
        let found = lexer.values(base, &mut self.starts[len..])?;
        self.starts.truncate(len + found);
        let (starts, rows) = (&self.starts[len..], found / width);
        if let rest @ [start, ..] = &starts[rows * width..] {
            let cause = format!("the loop's last row has {} of {width} values", rest.len());
            return Err(Error::invalid(cause).at_index(base + *start as usize));
        }
        note_words(&lexer.text.as_bytes()[base..], starts, &mut search.numeric);
        match open {
            Some(open) => open.rows += rows,
            None if rows == 0 => {}
            None => {
                let stretch = Stretch {
                    start: base - search.origin,
                    rows,
                    first: len,
                    stride: None,
                    constant: 0,
                };
                budget.push(&mut self.stretches, stretch)?;
            }
        }
        Ok(rows)
    }

    /// Adds the rows that are aligned with the last one listed, and tells whether there were any.
    fn follow_pattern(
        &mut self,
        lexer: &mut Lexer<'_>,
        search: &Search,
        budget: &Budget,
    ) -> Result<bool> {
        let first = self.starts.len() - search.numeric.len();
        let (pattern, listed) = (
            &self.starts[first..],
            &self.stretches[self.stretches.len() - 1],
        );
        let (text, start) = (lexer.text.as_bytes(), lexer.at - search.origin);
        let stride = start - listed.start - pattern[0] as usize;
        let (rows, constant) = AlignedRows::new(text, lexer.at, pattern, stride, &search.numeric)
            .map_or((0, 0), Scan::run);
        if rows < MIN_ALIGNED {
            return Ok(false);
        }
        lexer.skip_to_token(lexer.at + rows * stride);
        // The pattern moves over, so that a loop that is aligned throughout is one stretch.
        let last = self.stretches.len() - 1;
        self.stretches[last].rows -= 1;
        self.stretches.pop_if(|listed| listed.rows == 0);
        let stretch = Stretch {
            start: start - stride,
            rows: rows + 1,
            first,
            stride: Some(stride),
            constant,
        };
        budget.push(&mut self.stretches, stretch)?;
        Ok(true)
    }

    /// How many rows of the `stretches` are not listed.
    pub(super) fn aligned_rows(&self, stretches: Range<usize>) -> usize {
        let aligned = |stretch: &Stretch| stretch.stride.map(|_| stretch.rows - 1);
        self.stretches[stretches].iter().filter_map(aligned).sum()
    }

    /// Forgets the stretches from `first` on.
    pub(super) fn truncate(&mut self, first: usize) {
        if let Some(stretch) = self.stretches.get(first) {
            self.starts.truncate(stretch.first);
        }
        self.stretches.truncate(first);
    }

    /// Frees room that was expected in vain, or that a long loop has left over.
    pub(super) fn trim(&mut self, budget: &Budget) {
        let before = self.starts.capacity();
        self.starts
            .shrink_to(self.starts.len() + self.starts.len() / 2);
        budget.refund(((before - self.starts.capacity()) * size_of::<u32>()) as u64);
    }
}

/// Looks at the first byte of each value, in the columns that are still `numeric`.
fn note_words(text: &[u8], starts: &[u32], numeric: &mut [bool]) {
    /// Any number, `.` and `?` start with a byte from `+` to `?`. Quotes do not, but `;` does.
    const OPENS_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], b'+');
        while byte <= b'?' {
            (table[byte as usize], byte) = (byte == b';', byte + 1);
        }
        table
    };
    let width = numeric.len();
    for (position, is_numeric) in numeric.iter_mut().enumerate().filter(|(_, is)| **is) {
        let firsts = starts
            .chunks_exact(width)
            .map(|row| text[row[position] as usize]);
        *is_numeric = !firsts.fold(false, |any, first| any | OPENS_WORD[usize::from(first)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Without this, the comparisons with the lexer could pass with no row ever found aligned.
    #[test]
    fn aligned_rows_are_one_stretch_on_each_side_of_one_that_is_not() {
        let rows = "1  \"O5'\" 1_555 \n22 CA    ?     \n".repeat(50);
        let text = format!("{rows}333 'a b' ?\n{rows}#{:64}", "");
        let (mut index, budget) = (Index::default(), Budget::unlimited());
        let mut search = Search {
            origin: 0,
            numeric: vec![true, false, false],
            finds_aligned: true,
        };
        (index.add_rows(&mut Lexer::new(&text), &mut search, usize::MAX, &budget)).unwrap();
        let stretches = Vec::from_iter(index.stretches.iter().map(|it| (it.rows, it.stride)));
        assert_eq!(stretches, [(100, Some(16)), (4, None), (97, Some(16))]);
        assert!(search.numeric[0]);
    }
}
