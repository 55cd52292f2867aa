//! Converting one input to one output, alone or in a batch.

use std::path::Path;

use deltapack_convert::{FileType, Input, Outcome, ReadOptions, WriteOptions};

use crate::error::Result;
use crate::input::open;
use crate::output::{Output, Staged, with_target};
use crate::temporary::Undo;

/// What to convert to, and how.
pub struct Conversion {
    pub(crate) to: FileType,
    pub(crate) reading: ReadOptions,
    writing: WriteOptions,
}

/// A conversion whose output is complete, but not yet in its place.
pub struct Converted {
    output: Staged,
    read: Option<u64>,
    outcome: Outcome<()>,
}

/// A conversion whose output is in its place.
pub struct Committed {
    /// The input's bytes as stored, if that is known.
    pub read: Option<u64>,
    /// The output's.
    pub written: u64,
    /// The warnings and notes.
    pub outcome: Outcome<()>,
}

impl Conversion {
    /// Fails if the options do not go with the type.
    pub fn new(to: FileType, reading: ReadOptions, writing: WriteOptions) -> Result<Self> {
        writing.check(to.format)?;
        Ok(Self {
            to,
            reading,
            writing,
        })
    }

    /// Converts one file, and leaves the last step to the caller.
    pub fn stage(&self, from_path: &Path, to_path: &Path) -> Result<Converted> {
        self.run(open(from_path, &self.reading)?, to_path)
    }

    pub(crate) fn run(&self, input: Input, to_path: &Path) -> Result<Converted> {
        let read = input.size();
        let (outcome, output) = Output::stage(to_path, &self.writing.stop, |out, folder| {
            with_target(out, folder, self.to, |target| {
                deltapack_convert::convert(input, target, &self.writing)
            })
        })?;
        Ok(Converted {
            output,
            read,
            outcome,
        })
    }
}

impl Converted {
    /// Whether the output is a file, not a stream.
    pub fn is_file(&self) -> bool {
        self.output.temporary.is_some()
    }

    /// `None` for a stream, which cannot give back what it was sent.
    pub(crate) fn prepare_undo(&self) -> Option<Undo> {
        Some(self.output.temporary.as_ref()?.prepare_undo())
    }

    /// Puts the output in its place.
    pub fn commit(self) -> Result<Committed> {
        Ok(Committed {
            read: self.read,
            written: self.output.commit()?,
            outcome: self.outcome,
        })
    }
}
