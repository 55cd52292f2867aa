//! Bounds on what an input may expand into.

use deltapack_core::{Budget, builders};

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
    builders! {
        with_max_memory => max_memory: Some(u64),
        with_max_depth => max_depth: usize,
    }

    /// What `input` may expand into.
    pub(crate) fn budget(&self, input: &[u8]) -> Budget {
        Budget::for_file(self.max_memory, input.len() as u64)
    }
}
