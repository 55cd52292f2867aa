//! Converting one input to one output, alone or in a batch.

use std::path::Path;

use anyhow::Result;
use deltapack_convert::{FileType, Input, Outcome, ReadOptions, Target, WriteOptions};

use crate::files::{Output, Staged};
use crate::{args, terminal};

/// Beyond this many bytes, a spool moves to a file without a name.
const SPOOL_IN_MEMORY: usize = 2 << 20;

pub(super) struct Conversion {
    pub(super) to: FileType,
    pub(super) reading: ReadOptions,
    writing: WriteOptions,
}

/// A conversion whose output is complete, but not yet in its place.
pub(super) struct Converted {
    pub(super) output: Staged,
    read: Option<u64>,
    outcome: Outcome<()>,
}

/// The bytes of one conversion, as stored.
pub(super) struct Sizes {
    pub(super) read: Option<u64>,
    pub(super) written: u64,
}

impl Conversion {
    pub(super) fn new(args: &args::Convert, to: FileType) -> Result<Self> {
        let (reading, writing) = (args.reading.options(), args.writing.options());
        writing.check(to.format)?;
        Ok(Self {
            to,
            reading,
            writing,
        })
    }

    pub(super) fn run(&self, input: Input, to_path: &Path) -> Result<Converted> {
        let read = input.size();
        let (outcome, output) = Output::stage(to_path, |out, folder| {
            // Beside the output there is room for as much again, where /tmp may be memory.
            let folder = folder.map_or_else(std::env::temp_dir, Path::to_owned);
            let mut spool = tempfile::spooled_tempfile_in(SPOOL_IN_MEMORY, folder);
            let target = Target::new(out, self.to).with_spool(&mut spool);
            Ok(deltapack_convert::convert(input, target, &self.writing)?)
        })?;
        Ok(Converted {
            output,
            read,
            outcome,
        })
    }
}

impl Converted {
    /// Puts the output in its place, and prints the warnings.
    pub(super) fn commit(self) -> Result<Sizes> {
        let (read, written) = (self.read, self.output.commit()?);
        terminal::remark(self.outcome);
        Ok(Sizes { read, written })
    }
}
