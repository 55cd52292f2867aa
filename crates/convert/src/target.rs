//! Where a conversion's bytes go.

use std::fmt;
use std::io::Write;

use crate::format::FileType;

/// A writer, and what to write to it.
pub struct Target<'a> {
    pub(crate) out: &'a mut (dyn Write + Send),
    pub(crate) to: FileType,
}

impl<'a> Target<'a> {
    /// Writes `to` into `out`, which should be buffered.
    pub fn new(out: &'a mut (dyn Write + Send), to: impl Into<FileType>) -> Self {
        let to = to.into();
        Self { out, to }
    }
}

impl fmt::Debug for Target<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Target")
            .field("to", &self.to)
            .finish_non_exhaustive()
    }
}
