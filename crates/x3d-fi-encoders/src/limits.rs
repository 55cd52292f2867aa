//! Bounds on what an input may expand into.

use deltapack_core::Budget;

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

impl Limits {
    /// Sets [`max_memory`](Self::max_memory).
    #[must_use]
    pub fn with_max_memory(mut self, max_memory: u64) -> Self {
        self.max_memory = Some(max_memory);
        self
    }

    /// Sets [`max_depth`](Self::max_depth).
    #[must_use]
    pub fn with_max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth;
        self
    }

    /// What `input` may expand into.
    pub(crate) fn budget(&self, input: &[u8]) -> Budget {
        Budget::for_file(self.max_memory, input.len() as u64)
    }
}
