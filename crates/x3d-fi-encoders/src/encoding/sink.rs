//! Where the values of a zlib stream go, a block at a time.

use deltapack_core::Budget;

use crate::Result;

/// Collects decoded values, or only counts them. Either way it charges for all, so that checking a
/// file fails just where reading it would.
pub(crate) struct Sink<'a, T> {
    pub(super) budget: &'a Budget,
    keeps: bool,
    /// All values, or the latest block.
    values: Vec<T>,
    len: usize,
    /// The values paid for but not allocated, when counting.
    paid: usize,
}

impl<'a, T> Sink<'a, T> {
    fn new(budget: &'a Budget, keeps: bool) -> Self {
        Self {
            budget,
            keeps,
            values: Vec::new(),
            len: 0,
            paid: 0,
        }
    }

    /// The values that `scan` yields.
    pub(crate) fn collect(
        budget: &'a Budget,
        scan: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<T>> {
        let mut sink = Self::new(budget, true);
        scan(&mut sink).map(|()| sink.values)
    }

    /// The number of values that `scan` yields.
    #[cfg(feature = "document")]
    pub(crate) fn count(
        budget: &'a Budget,
        scan: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<usize> {
        let mut sink = Self::new(budget, false);
        scan(&mut sink).map(|()| sink.len)
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Pays for `more` values.
    pub(super) fn expect(&mut self, more: usize) -> Result<()> {
        if self.keeps {
            return Ok(self.budget.reserve(&mut self.values, more)?);
        }
        let unpaid = self.len.saturating_add(more).saturating_sub(self.paid);
        self.budget
            .charge_len(unpaid.saturating_mul(size_of::<T>()))?;
        self.paid += unpaid;
        Ok(())
    }

    /// Takes a block, and lends it back for the last steps of decoding.
    pub(super) fn extend(&mut self, block: impl ExactSizeIterator<Item = T>) -> Result<&mut [T]> {
        self.expect(block.len())?;
        self.len += block.len();
        if !self.keeps {
            // The values are meant to be decoded, though nobody looks at them.
            std::hint::black_box(&self.values);
            self.values.clear();
        }
        let start = self.values.len();
        self.values.extend(block);
        Ok(&mut self.values[start..])
    }

    /// Starts again with `values`, which are paid for. What was paid before stays paid.
    pub(super) fn replace(&mut self, values: Vec<T>) {
        (self.len, self.values) = (values.len(), values);
    }
}
