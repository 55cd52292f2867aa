//! Bounds on what an input may expand into.

use crate::{Error, Result};

/// Bounds that hold whatever an input declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes that one input may expand into. `None` is 2 GiB, or 8 × the input if that is more.
    ///
    /// Every use of an entity or of a table entry counts in full.
    pub max_memory: Option<u64>,
    /// How deep elements may nest; 4096 by default.
    pub max_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_memory: None,
            max_depth: 4096,
        }
    }
}

/// What is left of [`Limits::max_memory`]. Threads can share one.
#[derive(Debug)]
pub(crate) struct Budget(pub(crate) zlib::Budget);

impl Budget {
    pub(crate) fn new(limits: &Limits, input: &[u8]) -> Self {
        let len = input.len() as u64;
        Self(zlib::Budget::for_file(limits.max_memory, len))
    }

    /// For writers: no limit, but an allocation that fails is still an error.
    pub(crate) fn unlimited() -> Self {
        Self(zlib::Budget::for_file(Some(u64::MAX), 0))
    }

    pub(crate) fn charge(&self, bytes: usize) -> Result<()> {
        self.0.charge(bytes as u64).map_err(Error::of_zlib)
    }

    /// Fails at once if a declared size could not be charged later.
    pub(crate) fn afford(&self, bytes: usize) -> Result<()> {
        self.charge(bytes)?;
        self.refund(bytes);
        Ok(())
    }

    pub(crate) fn refund(&self, bytes: usize) {
        self.0.refund(bytes as u64);
    }

    pub(crate) fn vec<T>(&self, capacity: usize) -> Result<Vec<T>> {
        self.0.vec(capacity).map_err(Error::of_zlib)
    }

    pub(crate) fn filled<T: Clone + Default>(&self, len: usize) -> Result<Vec<T>> {
        let mut vec = self.vec(len)?;
        vec.resize(len, T::default());
        Ok(vec)
    }

    pub(crate) fn reserve<T>(&self, vec: &mut Vec<T>, additional: usize) -> Result<()> {
        self.0.reserve(vec, additional).map_err(Error::of_zlib)
    }

    pub(crate) fn collect<T>(&self, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut vec = self.vec(items.len())?;
        vec.extend(items);
        Ok(vec)
    }
}

#[cfg(feature = "document")]
impl Budget {
    /// What the allocator and a reference count add to each small allocation.
    pub(crate) const ALLOCATION_OVERHEAD: usize = 48;

    pub(crate) fn push<T>(&self, vec: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(vec, 1)?;
        vec.push(item);
        Ok(())
    }

    pub(crate) fn push_str(&self, text: &mut String, more: &str) -> Result<()> {
        self.charge(more.len())?;
        if text.try_reserve(more.len()).is_err() {
            let needed = (text.len() + more.len()) as u64;
            return Err(crate::ErrorKind::OutOfMemory { needed }.into());
        }
        text.push_str(more);
        Ok(())
    }

    pub(crate) fn share(&self, text: &str) -> Result<std::sync::Arc<str>> {
        self.charge(text.len() + Self::ALLOCATION_OVERHEAD)?;
        Ok(text.into())
    }
}
