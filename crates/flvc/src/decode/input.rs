//! The part of the inflated stream that has arrived and is not yet read.

use deltapack_core::Budget;

use super::walker::CONTEXT;
use crate::group::SLACK;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Input {
    /// The bytes up to `end`, then slack.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The offset of `buffer` in the stream.
    base: u64,
    /// Whether the end of the stream has arrived.
    pub(super) complete: bool,
}

impl Input {
    pub(super) fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    #[inline]
    pub(super) fn available(&self) -> usize {
        self.end - self.start
    }

    /// All that is available, followed by at least [`SLACK`] other bytes.
    #[inline]
    pub(super) fn peek(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Fails if anything is available, now that the tree has been read.
    pub(super) fn expect_end(&self) -> Result<()> {
        if self.available() == 0 {
            return Ok(());
        }
        let cause = "data follows the end of the tree";
        Err(Error::invalid(cause).within(CONTEXT).at_byte(self.offset()))
    }

    /// The next `len` bytes, followed by at least [`SLACK`] others.
    #[inline]
    pub(super) fn take(&mut self, len: usize) -> Option<&[u8]> {
        let start = self.start;
        (len <= self.available()).then(|| {
            self.start += len;
            &self.buffer[start..]
        })
    }

    pub(super) fn feed(&mut self, bytes: &[u8], budget: &Budget) -> deltapack_core::Result<()> {
        self.buffer.truncate(self.end);
        self.buffer.drain(..self.start);
        self.base = self.offset();
        (self.start, self.end) = (0, self.buffer.len());
        budget.reserve(&mut self.buffer, bytes.len() + SLACK)?;
        self.buffer.extend_from_slice(bytes);
        self.end = self.buffer.len();
        self.buffer.extend([0; SLACK]);
        Ok(())
    }
}
