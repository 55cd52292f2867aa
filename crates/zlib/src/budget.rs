//! A bound on what one file may expand into.

use std::io::Read;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{ErrorKind, Result};

const DEFAULT_FLOOR: u64 = 2 << 30;
const DEFAULT_EXPANSION: u64 = 8;

/// Bytes of memory that readers draw down before they allocate. Threads can share one.
#[derive(Debug)]
pub struct Budget {
    limit: u64,
    used: AtomicU64,
}

impl Budget {
    /// A budget of `max_memory` bytes; without one, 2 GiB or 8 × `file_len`, whichever is more.
    pub fn for_file(max_memory: Option<u64>, file_len: u64) -> Self {
        let default = DEFAULT_FLOOR.max(file_len.saturating_mul(DEFAULT_EXPANSION));
        Self {
            limit: max_memory.unwrap_or(default),
            used: AtomicU64::new(0),
        }
    }

    /// The bytes not yet charged.
    pub fn remaining(&self) -> u64 {
        self.limit - self.used.load(Relaxed)
    }

    /// Takes `bytes` from the budget, or nothing if fewer remain.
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

    /// Gives back `bytes` that were charged and have been freed.
    pub fn refund(&self, bytes: u64) {
        let subtract = |used: u64| Some(used.saturating_sub(bytes));
        let _ = self.used.fetch_update(Relaxed, Relaxed, subtract);
    }

    /// An empty vector with room for `capacity` items, charged first.
    pub fn vec<T>(&self, capacity: usize) -> Result<Vec<T>> {
        let mut vec = Vec::new();
        self.grow(&mut vec, capacity)?;
        Ok(vec)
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
