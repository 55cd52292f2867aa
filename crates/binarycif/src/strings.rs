//! String columns: a table of strings, and an index into it for each row.

use std::collections::hash_map::Entry;
use std::{hash::BuildHasher, iter};

use deltapack_core::{Budget, Lease, memory};
use foldhash::HashMap;

use crate::mask::fill_masked;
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
        if !mask.is_empty() && !mask.contains(&Mask::Present) {
            self.indices.fill(interner.intern("")?);
            self.table = interner.finish();
            return Ok(());
        }
        fill_masked(&mut self.indices, mask, blank);
        let len = self.table.len() + usize::from(!mask.is_empty());
        let mut new_indices = memory::collect(iter::repeat_n(UNSEEN, len))?;
        let (mut rows, mut unseen) = (self.indices.iter_mut(), len);
        while unseen > 0
            && let Some(index) = rows.next()
        {
            let new_index = &mut new_indices[*index as usize];
            if *new_index == UNSEEN {
                let is_blank = *index == blank;
                *new_index = interner.intern(if is_blank { "" } else { self.table.get(*index) })?;
                unseen -= 1;
            }
            *index = *new_index;
        }
        // Most tables are in order, and all their strings occur early. The other rows then stay.
        if !new_indices.iter().copied().eq(0..len as u32) {
            rows.for_each(|index| *index = new_indices[*index as usize]);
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
fn span(ends: &[u32], index: u32) -> std::ops::Range<usize> {
    let start = index.checked_sub(1).map_or(0, |last| ends[last as usize]);
    start as usize..ends[index as usize] as usize
}

/// Offsets are Int32 in the file.
#[inline]
fn table_offset(offset: usize) -> Result<u32> {
    let too_long = |_| Error::unrepresentable("a column's distinct strings pass 2 GiB");
    Ok(i32::try_from(offset).map_err(too_long)? as u32)
}

/// Builds a [`Table`] of distinct strings, in order of first appearance.
pub(crate) struct Interner<'b> {
    text: Vec<u8>,
    ends: Vec<u32>,
    /// A string of up to 7 bytes is its own key, so finding it compares no text. A longer one is
    /// found at its hash or, after a collision, at the keys that follow.
    ids: HashMap<u64, u32>,
    lease: Lease<'b>,
}

const LONG_KEY: u64 = 1 << 63;

impl<'b> Interner<'b> {
    pub(crate) fn new(budget: &'b Budget) -> Self {
        Self {
            text: Vec::new(),
            ends: Vec::new(),
            ids: HashMap::default(),
            lease: Lease::new(budget),
        }
    }

    #[inline]
    pub(crate) fn intern(&mut self, string: &str) -> Result<u32> {
        self.intern_bytes(string.as_bytes())
    }

    /// `bytes` must be UTF-8.
    pub(crate) fn intern_bytes(&mut self, bytes: &[u8]) -> Result<u32> {
        let count = self.ends.len();
        if count == self.ids.capacity() {
            self.grow(1)?;
        }
        let mut key = match bytes.len() {
            ..8 => short_key(bytes),
            _ => self.ids.hasher().hash_one(bytes) | LONG_KEY,
        };
        let free = loop {
            match self.ids.entry(key) {
                Entry::Vacant(free) => break free,
                Entry::Occupied(id)
                    if key < LONG_KEY || self.text[span(&self.ends, *id.get())] == *bytes =>
                {
                    return Ok(*id.get());
                }
                Entry::Occupied(_) => key = key.wrapping_add(1) | LONG_KEY,
            }
        };
        let end = table_offset(self.text.len() + bytes.len())?;
        self.lease.reserve(&mut self.text, bytes.len())?;
        self.text.extend_from_slice(bytes);
        self.ends.push(end);
        Ok(*free.insert(count as u32))
    }

    /// Makes room for the strings that so many `rows` are likely to have.
    pub(crate) fn expect(&mut self, rows: usize) -> Result<()> {
        let count = rows.min(56);
        self.lease.reserve(&mut self.text, 4 * count)?;
        self.grow(count)
    }

    /// Makes room for `more` strings at least, in `ids` and as many in `ends`.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<()> {
        let count = self.ends.len();
        self.lease.charge(count * 2 * size_of::<(u64, u32)>())?;
        (self.ids.try_reserve(more)).map_err(|_| memory::exhausted::<(u64, u32)>(2 * count))?;
        Ok(self
            .lease
            .reserve(&mut self.ends, self.ids.capacity() - count)?)
    }

    pub(crate) fn finish(self) -> Table {
        Table {
            text: String::from_utf8(self.text).expect("only whole strings were added"),
            ends: self.ends,
        }
    }
}

/// Up to 7 bytes and their number, from overlapping loads: a copy would be a call.
#[inline]
fn short_key(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    let packed = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&head), Some(&tail)) => {
            let word = |quad| u64::from(u32::from_le_bytes(quad));
            word(head) | word(tail) << (8 * (len - 4))
        }
        _ if len == 0 => 0,
        _ => u32::from_le_bytes([bytes[0], bytes[len / 2], bytes[len - 1], 0]).into(),
    };
    packed | (len as u64) << 56
}
