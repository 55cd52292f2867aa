//! The loops that turn a batch of a column's values into cells.

use std::iter;

use super::cell::{Cell, Shape};
use super::index::Starts;
use super::recent::{Recent, Slot};
use super::value::Value;
use super::word::Head;
use crate::Result;
use crate::interner::Interner;
use crate::wide::widely;

/// The most rows of a batch. Each four have a bit in what [`Batch::fill_fours`] returns.
/// A fuzzer's loops are short, and would otherwise have only one.
pub(super) const BATCH: usize = if cfg!(fuzzing) {
    8
} else {
    4 * u32::BITS as usize
};

/// Some values of a column.
#[derive(Clone, Copy)]
pub(super) struct Batch<'b> {
    text: &'b [u8],
    starts: Starts<'b>,
    heads: &'b [Head],
}

/// The two parts of each row's cell.
pub(super) type Rows<'r> = (&'r mut [i32], &'r mut [Shape]);

impl<'b> Batch<'b> {
    /// Loads as many values as there are `heads`. No load waits for another, and most values then
    /// need no more of the text.
    pub(super) fn load(text: &'b [u8], starts: Starts<'b>, heads: &'b mut [Head]) -> Self {
        match starts {
            // With the bounds checked once, a row is one load and one store.
            Starts::Aligned { first, stride }
                if stride >= 8 && heads.len() * stride <= text.len() - first =>
            {
                for (head, row) in heads.iter_mut().zip(text[first..].chunks_exact(stride)) {
                    *head = Head::at(row, 0);
                }
            }
            Starts::Aligned { first, stride } => {
                for (row, head) in heads.iter_mut().enumerate() {
                    *head = Head::at(text, first + row * stride);
                }
            }
            Starts::Listed {
                base,
                offsets,
                width,
            } => {
                let text = &text[base..];
                for (row, head) in heads.iter_mut().enumerate() {
                    *head = Head::at(text, offsets[row * width] as usize);
                }
            }
        }
        Self {
            text,
            starts,
            heads,
        }
    }

    pub(super) fn len(self) -> usize {
        self.heads.len()
    }

    pub(super) fn first(self, count: usize) -> Self {
        let heads = &self.heads[..count];
        Self { heads, ..self }
    }

    pub(super) fn skip(self, count: usize) -> Self {
        Self {
            text: self.text,
            starts: self.starts.skip(count),
            heads: &self.heads[count..],
        }
    }

    #[inline]
    fn value(self, row: usize) -> Result<Value<'b>> {
        let (head, start) = (self.heads[row], self.starts.get(row));
        match (head.0 as u8, head.word_len()) {
            (b'"' | b'\'' | b';', _) | (_, 8) => Value::at(self.text, start),
            (_, len) => Ok(Value::bare(self.text, start..start + len)),
        }
    }

    /// The key of a short, bare value that all rows have. Half the columns of a structure hardly change.
    pub(super) fn constant_key(self) -> Option<u64> {
        let [first, .., last] = *self.heads else {
            return None;
        };
        let differences = |bits, head: &Head| bits | (head.0 ^ first.0);
        let is_constant = first.key() == last.key()
            && first.word_len() < 8
            && !matches!(first.0 as u8, b'"' | b'\'' | b';')
            && self.heads.iter().fold(0, differences) & first.key_bits() == 0;
        is_constant.then(|| first.key())
    }

    /// The value of a row, and its cell if it is a number or masked.
    #[inline]
    pub(super) fn number(self, row: usize) -> Result<(Value<'b>, Option<Cell>)> {
        let value = self.value(row)?;
        Ok((value, Cell::number(self.heads[row], value)))
    }

    /// Sets rows to their numbers, four at a time, where that is easy. Returns a bit for each four.
    #[allow(unsafe_code, unused_variables)]
    #[inline]
    pub(super) fn fill_fours(self, rows: Rows<'_>) -> u32 {
        #[cfg(target_arch = "x86_64")]
        if matches!(self.heads, [first, _, _, _, ..] if matches!(first.0 as u8, b'+'..=b'?'))
            && is_x86_feature_detected!("avx2")
        {
            let fits_head = |row: usize| {
                self.heads[row].word_len() < 8
                    || (self.text.get(self.starts.get(row) + 8)).is_none_or(|&it| it <= b' ')
            };
            // SAFETY: the processor has the feature.
            return unsafe { super::avx2::fill_numbers(self.heads, rows, fits_head) };
        }
        0
    }

    /// Sets the rows from `first` on to indices into `strings`.
    pub(super) fn fill_strings(
        self,
        first: usize,
        (words, shapes): Rows<'_>,
        strings: &mut Interner<'_>,
        recent: &mut Recent,
    ) -> Result<()> {
        let (position, slots) = recent.slots();
        let rows = iter::zip(&mut words[first..], &mut shapes[first..]);
        // Finding the keys is vectorized, and looking them up then waits for nothing.
        let mut keys = [0; BATCH];
        widely(|| {
            iter::zip(&mut keys, &self.heads[first..]).for_each(|(key, head)| *key = head.key())
        });
        for (row, (&key, (word, shape))) in (first..self.len()).zip(keys.iter().zip(rows)) {
            let slot = &mut slots[position(key)];
            let cell = match slot.0 == key {
                true => slot.1,
                false => self.new_string(row, slot, strings)?,
            };
            (*word, *shape) = (cell.word(), cell.shape());
        }
        Ok(())
    }

    #[inline(never)]
    fn new_string(&self, row: usize, slot: &mut Slot, strings: &mut Interner<'_>) -> Result<Cell> {
        let (head, start) = (self.heads[row], self.starts.get(row));
        let value = self.value(row)?;
        let cell = Cell::string(value, strings)?;
        // Only its place on the line tells what a `;` opens.
        if head.word_len() < 8 && value.end == start + head.word_len() && head.0 as u8 != b';' {
            *slot = (head.key(), cell);
        }
        Ok(cell)
    }
}
