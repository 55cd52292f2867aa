//! Working memory that goes back to its budget.

use crate::{Budget, Result};

/// Charges to a [`Budget`] that are refunded on drop.
#[derive(Debug)]
pub struct Lease<'b> {
    budget: &'b Budget,
    bytes: u64,
}

impl<'b> Lease<'b> {
    /// A lease that holds nothing yet.
    #[inline]
    pub fn new(budget: &'b Budget) -> Self {
        Self { budget, bytes: 0 }
    }

    /// The budget, for charges that outlive the lease.
    #[inline]
    pub fn budget(&self) -> &'b Budget {
        self.budget
    }

    /// Like [`Budget::charge_len`].
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.budget.charge_len(bytes)?;
        self.bytes += bytes as u64;
        Ok(())
    }

    /// Like [`Budget::reserve`].
    #[inline]
    pub fn reserve<T>(&mut self, vec: &mut Vec<T>, additional: usize) -> Result<()> {
        let before = vec.capacity();
        self.budget.reserve(vec, additional)?;
        self.bytes += ((vec.capacity() - before) * size_of::<T>()) as u64;
        Ok(())
    }
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.bytes > 0 {
            self.budget.refund(self.bytes);
        }
    }
}
