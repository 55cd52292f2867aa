//! Gathering the distinct strings of a column.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use deltapack_core::{Budget, Lease, memory};
use foldhash::HashMap;

use crate::Result;
use crate::strings::{Table, span, table_offset};

/// Most columns have no more strings than this, and need no hash table.
const FEW: usize = 8;
/// The strings that a hash table starts with room for.
const FIRST_ROOM: usize = 7 * FEW;
const LONG_KEY: u64 = 1 << 63;

/// Builds a [`Table`] of distinct strings, in order of first appearance.
///
/// A string of up to 7 bytes is its own key, so finding it compares no text.
pub(crate) struct Interner<'b> {
    text: Vec<u8>,
    ends: Vec<u32>,
    /// The keys of the first strings. That of a long one is its length.
    few: [u64; FEW],
    /// Empty while there are few. A long string is at its hash or, after a collision, at the keys
    /// that follow.
    ids: HashMap<u64, u32>,
    lease: Lease<'b>,
}

impl<'b> Interner<'b> {
    pub(crate) fn new(budget: &'b Budget) -> Self {
        Self {
            text: Vec::new(),
            ends: Vec::new(),
            few: [0; FEW],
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
        if self.ids.is_empty() {
            let key = match bytes.len() {
                ..8 => short_key(bytes),
                len => len as u64 | LONG_KEY,
            };
            let is_same = |&id: &usize| {
                self.few[id] == key
                    && (key < LONG_KEY || self.text[span(&self.ends, id as u32)] == *bytes)
            };
            if let Some(id) = (0..count.min(FEW)).find(is_same) {
                return Ok(id as u32);
            }
            if count < FEW {
                self.few[count] = key;
                return self.push(bytes);
            }
        }
        if count >= self.ids.capacity() {
            self.grow()?;
        }
        match find_or_add(&mut self.ids, &self.text, &self.ends, bytes) {
            Some(id) => Ok(id),
            None => self.push(bytes),
        }
    }

    #[inline]
    fn push(&mut self, bytes: &[u8]) -> Result<u32> {
        let end = table_offset(self.text.len() + bytes.len())?;
        if self.ends.is_empty() {
            self.ends.reserve_exact(FEW);
            self.text.reserve_exact(4 * FEW);
        }
        self.lease.reserve(&mut self.text, bytes.len())?;
        self.text.extend_from_slice(bytes);
        self.ends.push(end);
        Ok(self.ends.len() as u32 - 1)
    }

    /// Makes room for more strings, in `ids` and as many in `ends`.
    #[cold]
    fn grow(&mut self) -> Result<()> {
        let count = self.ends.len();
        self.lease.charge(count * 2 * size_of::<(u64, u32)>())?;
        let more = if self.ids.is_empty() { FIRST_ROOM } else { 1 };
        (self.ids.try_reserve(more)).map_err(|_| memory::exhausted::<(u64, u32)>(2 * count))?;
        (self.lease).reserve(&mut self.ends, self.ids.capacity() - count)?;
        self.lease.reserve(&mut self.text, 4 * more)?;
        for id in self.ids.len()..count {
            let bytes = &self.text[span(&self.ends, id as u32)];
            find_or_add(&mut self.ids, &self.text, &self.ends, bytes);
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Table {
        Table {
            text: String::from_utf8(self.text).expect("only whole strings were added"),
            ends: self.ends,
        }
    }
}

/// The id of `bytes`, if they have one. If not, they get the next.
#[inline]
fn find_or_add(
    ids: &mut HashMap<u64, u32>,
    text: &[u8],
    ends: &[u32],
    bytes: &[u8],
) -> Option<u32> {
    let next = ids.len() as u32;
    let mut key = match bytes.len() {
        ..8 => short_key(bytes),
        _ => ids.hasher().hash_one(bytes) | LONG_KEY,
    };
    loop {
        match ids.entry(key) {
            Entry::Vacant(free) => {
                free.insert(next);
                return None;
            }
            Entry::Occupied(id) if key < LONG_KEY || text[span(ends, *id.get())] == *bytes => {
                return Some(*id.get());
            }
            Entry::Occupied(_) => key = key.wrapping_add(1) | LONG_KEY,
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
