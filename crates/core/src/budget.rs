//! A bound on what one file may expand into.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{ErrorKind, Result, memory};

const DEFAULT_FLOOR: u64 = 2 << 30;
const DEFAULT_EXPANSION: u64 = 8;

/// Bytes of memory that readers draw down before they allocate. Threads can share one.
#[derive(Debug)]
pub struct Budget {
    limit: u64,
    used: AtomicU64,
}

impl Budget {
    /// What the allocator and a reference count add to each small allocation.
    pub const ALLOCATION_OVERHEAD: usize = 48;

    /// A budget of `max_memory` bytes; without one, 2 GiB or 8 × `file_len`, whichever is more.
    pub fn for_file(max_memory: Option<u64>, file_len: u64) -> Self {
        let default = DEFAULT_FLOOR.max(file_len.saturating_mul(DEFAULT_EXPANSION));
        Self {
            limit: max_memory.unwrap_or(default),
            used: AtomicU64::new(0),
        }
    }

    /// A budget for data that the caller holds already: only the allocator can refuse.
    pub fn unlimited() -> Self {
        Self::for_file(Some(u64::MAX), 0)
    }

    /// A budget that goes on from where this one is, and leaves it alone.
    #[must_use]
    pub fn fork(&self) -> Self {
        Self {
            limit: self.limit,
            used: AtomicU64::new(self.used.load(Relaxed)),
        }
    }

    /// The bytes that it began with.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// The bytes not yet charged.
    pub fn remaining(&self) -> u64 {
        self.limit - self.used.load(Relaxed)
    }

    /// Takes `bytes` from the budget, or nothing if fewer remain.
    #[inline]
    pub fn charge(&self, bytes: u64) -> Result<()> {
        let limit = self.limit;
        let add = |used: u64| used.checked_add(bytes).filter(|&sum| sum <= limit);
        match self.used.fetch_update(Relaxed, Relaxed, add) {
            Ok(_) => Ok(()),
            Err(used) => {
                let needed = used.saturating_add(bytes);
                Err(ErrorKind::Limit { needed, limit }.into())
            }
        }
    }

    /// Like [`charge`](Self::charge), for a length in memory.
    #[inline]
    pub fn charge_len(&self, bytes: usize) -> Result<()> {
        self.charge(bytes as u64)
    }

    /// Fails at once if a declared size could not be charged later.
    pub fn afford(&self, bytes: usize) -> Result<()> {
        self.charge_len(bytes)?;
        self.refund(bytes as u64);
        Ok(())
    }

    /// Gives back `bytes` that were charged and have been freed.
    pub fn refund(&self, bytes: u64) {
        let subtract = |used: u64| Some(used.saturating_sub(bytes));
        let _ = self.used.fetch_update(Relaxed, Relaxed, subtract);
    }

    /// Frees a vector that was charged.
    pub fn release<T>(&self, vec: Vec<T>) {
        self.refund((vec.capacity() * size_of::<T>()) as u64);
    }

    /// An empty vector with room for `capacity` items, charged first.
    pub fn vec<T>(&self, capacity: usize) -> Result<Vec<T>> {
        let mut vec = Vec::new();
        self.grow(&mut vec, capacity)?;
        Ok(vec)
    }

    /// A vector of `len` default values, charged first.
    pub fn filled<T: Clone + Default>(&self, len: usize) -> Result<Vec<T>> {
        let mut vec = self.vec(len)?;
        vec.resize(len, T::default());
        Ok(vec)
    }

    /// A vector of `items`, charged first.
    pub fn collect<T>(&self, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut vec = self.vec(items.len())?;
        vec.extend(items);
        Ok(vec)
    }

    /// A shared copy of `text`, charged first.
    pub fn share(&self, text: &str) -> Result<Arc<str>> {
        self.charge_len(text.len() + Self::ALLOCATION_OVERHEAD)?;
        Ok(text.into())
    }

    /// Appends `item`, and charges the growth.
    #[inline]
    pub fn push<T>(&self, vec: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(vec, 1)?;
        vec.push(item);
        Ok(())
    }

    /// Appends `more`, and charges its length.
    #[inline]
    pub fn push_str(&self, text: &mut String, more: &str) -> Result<()> {
        self.charge_len(more.len())?;
        text.try_reserve(more.len())
            .map_err(|_| memory::exhausted::<u8>(text.len() + more.len()))?;
        text.push_str(more);
        Ok(())
    }

    /// Makes room for `additional` more items, in amortized steps, and charges the growth.
    #[inline]
    pub fn reserve<T>(&self, vec: &mut Vec<T>, additional: usize) -> Result<()> {
        let spare = vec.capacity() - vec.len();
        if additional <= spare {
            return Ok(());
        }
        // Speculative room never takes more than half of what is left for other buffers.
        let affordable = self.remaining() / 2 / size_of::<T>().max(1) as u64;
        let speculative = affordable.min(vec.capacity() as u64 / 2) as usize;
        self.grow(vec, speculative.max(additional - spare))
    }

    /// Reads all of `reader`, which is likely to hold `expected` bytes or more, charging as it goes.
    pub fn read_to_end(&self, mut reader: impl Read, expected: usize) -> Result<Vec<u8>> {
        let mut out = self.vec(self.remaining().min(expected as u64) as usize)?;
        loop {
            let room = out.capacity() - out.len();
            let read = reader.by_ref().take(room as u64).read_to_end(&mut out)?;
            // A full buffer grows only once it is known that more follows.
            let mut probe = Vec::new();
            if read < room || reader.by_ref().take(4096).read_to_end(&mut probe)? == 0 {
                self.refund((out.capacity() - out.len()) as u64);
                out.shrink_to_fit();
                return Ok(out);
            }
            self.reserve(&mut out, probe.len())?;
            out.extend_from_slice(&probe);
        }
    }

    fn grow<T>(&self, vec: &mut Vec<T>, items: usize) -> Result<()> {
        let needed = (items as u64).saturating_mul(size_of::<T>() as u64);
        self.charge(needed)?;
        let spare = vec.capacity() - vec.len();
        vec.try_reserve_exact(spare.saturating_add(items))
            .map_err(|_| {
                self.refund(needed);
                ErrorKind::OutOfMemory { needed }.into()
            })
    }
}
