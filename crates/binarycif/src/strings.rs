//! String columns: a table of strings, and an index into it for each row.

use std::iter;

use deltapack_core::{Budget, memory};

use crate::interner::Interner;
use crate::mask::{fill_masked, hides_all};
use crate::{Error, Mask, Result};

/// A column of strings: a table of them, and an index into it for each row.
///
/// Two columns are equal if their rows are, whatever their tables.
#[derive(Clone, Debug)]
pub struct Strings {
    pub(crate) table: Table,
    /// INVARIANT: each is less than the length of the table.
    pub(crate) indices: Vec<u32>,
}

impl Strings {
    /// Builds a column from its rows. Fails only if the distinct strings pass 2 GiB together.
    pub fn new(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let budget = Budget::unlimited();
        let mut interner = Interner::new(&budget);
        let rows = rows.into_iter();
        let mut indices = memory::with_capacity(rows.size_hint().0)?;
        for row in rows {
            indices.push(interner.intern(row.as_ref())?);
        }
        let table = interner.finish();
        Ok(Self { table, indices })
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    /// The string of a row.
    pub fn get(&self, row: usize) -> Option<&str> {
        self.indices.get(row).map(|&index| self.table.get(index))
    }

    /// The string of each row.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.indices.iter().map(|&index| self.table.get(index))
    }

    /// The strings that the rows choose from.
    pub fn table(&self) -> impl ExactSizeIterator<Item = &str> {
        self.table.iter()
    }

    /// Each row's position in [`table`](Self::table).
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// Like [`indices`](Self::indices), by value.
    pub fn into_indices(self) -> Vec<u32> {
        self.indices
    }

    pub(crate) fn of_one(text: String) -> Result<Self> {
        let ends = vec![table_offset(text.len())?];
        Ok(Self {
            table: Table { text, ends },
            indices: vec![0],
        })
    }

    /// Rebuilds the table from the strings in use, with `""` for the rows that `mask` hides.
    pub(crate) fn compact(&mut self, mask: &[Mask]) -> Result<()> {
        const UNSEEN: u32 = u32::MAX;
        let budget = Budget::unlimited();
        let mut interner = Interner::new(&budget);
        let blank = self.table.len() as u32;
        if !mask.is_empty() && hides_all(mask) {
            self.indices.fill(interner.intern("")?);
            self.table = interner.finish();
            return Ok(());
        }
        fill_masked(&mut self.indices, mask, blank);
        let len = self.table.len() + usize::from(!mask.is_empty());
        let mut new_indices = memory::collect(iter::repeat_n(UNSEEN, len))?;
        let mut rows = self.indices.iter();
        for _ in 0..len {
            let Some(&index) = rows.find(|&&index| new_indices[index as usize] == UNSEEN) else {
                break;
            };
            let text = if index == blank {
                ""
            } else {
                self.table.get(index)
            };
            new_indices[index as usize] = interner.intern(text)?;
        }
        // Most tables are in order. The rows then stay.
        if !new_indices.iter().copied().eq(0..len as u32) {
            (self.indices.iter_mut()).for_each(|index| *index = new_indices[*index as usize]);
        }
        self.table = interner.finish();
        Ok(())
    }

    /// The same rows, from a table in which the strings of pure ASCII come before the others.
    pub(crate) fn with_ascii_first(&self) -> Result<Self> {
        let budget = Budget::unlimited();
        let mut interner = Interner::new(&budget);
        let mut new_indices = memory::collect(iter::repeat_n(0, self.table.len()))?;
        for is_ascii in [true, false] {
            for (text, new_index) in self.table.iter().zip(&mut new_indices) {
                if text.is_ascii() == is_ascii {
                    *new_index = interner.intern(text)?;
                }
            }
        }
        let indices = self
            .indices
            .iter()
            .map(|&index| new_indices[index as usize]);
        Ok(Self {
            table: interner.finish(),
            indices: memory::collect(indices)?,
        })
    }
}

impl PartialEq for Strings {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

/// Strings laid end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) text: String,
    /// INVARIANT: ascending byte offsets, each on a character boundary of `text`.
    pub(crate) ends: Vec<u32>,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &str {
        &self.text[span(&self.ends, index)]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|index| self.get(index))
    }
}

#[inline]
pub(crate) fn span(ends: &[u32], index: u32) -> std::ops::Range<usize> {
    let start = index.checked_sub(1).map_or(0, |last| ends[last as usize]);
    start as usize..ends[index as usize] as usize
}

/// Offsets are Int32 in the file.
#[inline]
pub(crate) fn table_offset(offset: usize) -> Result<u32> {
    let too_long = |_| Error::unrepresentable("a column's distinct strings pass 2 GiB");
    Ok(i32::try_from(offset).map_err(too_long)? as u32)
}
