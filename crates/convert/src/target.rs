//! Where a conversion's bytes go.

use std::fmt;
use std::io::{Read, Seek, Write};

use crate::error::{Error, Result};
use crate::format::{Family, FileType, Format};
use crate::options::WriteOptions;
use crate::stop::Stoppable;

const DEFAULT_GZIP_LEVEL: u8 = 6;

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

    /// Has `produce` write the format's own bytes, and gzips them if the type says so.
    pub(crate) fn write<T>(
        self,
        options: &WriteOptions,
        produce: impl FnOnce(Target) -> Result<T>,
    ) -> Result<T> {
        let level = options.level.unwrap_or(DEFAULT_GZIP_LEVEL);
        let mut sink = zlib::Sink::new(self.out, self.to.gzip.then_some(level));
        let value = produce(Target {
            out: &mut Stoppable {
                out: &mut sink,
                stop: &options.stop,
            },
            to: self.to,
            spool: self.spool.map(|spool| spool as _),
        })?;
        sink.finish()?;
        Ok(value)
    }

    /// Like [`write`](Self::write), for values of `family` that come from no input.
    pub(crate) fn write_as<T>(
        self,
        family: Family,
        options: &WriteOptions,
        produce: impl FnOnce(Target) -> Result<T>,
    ) -> Result<T> {
        let format = self.to.format;
        if format.family() != family {
            let targets = Format::names(|it| it.family() == family && it.is_writable());
            let cause = format!("{family} data is written as {targets}, not as {format}");
            return Err(Error::usage(cause));
        }
        options.check(format)?;
        self.write(options, produce)
    }
}

impl fmt::Debug for Target<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Target")
            .field("to", &self.to)
            .finish_non_exhaustive()
    }
}
