//! Allocation that fails with an error, never an abort.

use zlib::Budget;

use crate::{Error, ErrorKind, Result};

/// A budget for work whose size is bounded already.
pub(crate) fn unlimited() -> Budget {
    Budget::for_file(Some(u64::MAX), 0)
}

/// The error for a failed allocation of `items` values of `T`.
pub(crate) fn exhausted<T>(items: usize) -> Error {
    let needed = (items as u64).saturating_mul(size_of::<T>() as u64);
    ErrorKind::OutOfMemory { needed }.into()
}

pub(crate) fn with_capacity<T>(items: usize) -> Result<Vec<T>> {
    let mut vec = Vec::new();
    vec.try_reserve_exact(items)
        .map_err(|_| exhausted::<T>(items))?;
    Ok(vec)
}

#[inline]
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vec = with_capacity(items.len())?;
    vec.extend(items);
    Ok(vec)
}

/// Charges for working memory, which go back to the budget on drop.
pub(crate) struct Lease<'b> {
    budget: &'b Budget,
    bytes: u64,
}

impl<'b> Lease<'b> {
    pub(crate) fn new(budget: &'b Budget) -> Self {
        Self { budget, bytes: 0 }
    }

    pub(crate) fn budget(&self) -> &'b Budget {
        self.budget
    }

    pub(crate) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.budget.charge(bytes as u64)?;
        self.bytes += bytes as u64;
        Ok(())
    }

    pub(crate) fn reserve<T>(&mut self, vec: &mut Vec<T>, additional: usize) -> Result<()> {
        let before = vec.capacity();
        self.budget.reserve(vec, additional)?;
        self.bytes += ((vec.capacity() - before) * size_of::<T>()) as u64;
        Ok(())
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        if self.bytes > 0 {
            self.budget.refund(self.bytes);
        }
    }
}

pub(crate) fn string_with_capacity(len: usize) -> Result<String> {
    let mut string = String::new();
    string
        .try_reserve_exact(len)
        .map_err(|_| exhausted::<u8>(len))?;
    Ok(string)
}

pub(crate) fn copy_str(text: &str) -> Result<String> {
    Ok(string_with_capacity(text.len())? + text)
}
