//! Where a conversion's bytes go.

use std::fmt;
use std::io::{Read, Seek, Write};

use crate::format::FileType;

pub(crate) trait Spool: Read + Write + Seek {}

impl<T: Read + Write + Seek> Spool for T {}

/// A writer, and what to write to it.
pub struct Target<'a> {
    pub(crate) out: &'a mut (dyn Write + Send),
    pub(crate) to: FileType,
    pub(crate) spool: Option<&'a mut dyn Spool>,
}

impl<'a> Target<'a> {
    /// Writes `to` into `out`, which should be buffered.
    pub fn new(out: &'a mut (dyn Write + Send), to: impl Into<FileType>) -> Self {
        let (to, spool) = (to.into(), None);
        Self { out, to, spool }
    }

    /// Lends room, such as a temporary file, for what cannot be written until the input has ended.
    /// BinaryCIF needs it, as it states its number of blocks first. Without it they wait in memory.
    #[must_use]
    pub fn with_spool(mut self, spool: &'a mut (impl Read + Write + Seek)) -> Self {
        self.spool = Some(spool);
        self
    }
}

impl fmt::Debug for Target<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Target")
            .field("to", &self.to)
            .finish_non_exhaustive()
    }
}
