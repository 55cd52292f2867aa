//! Converting one input to one output, alone or in a batch.

use std::path::Path;

use anyhow::Result;
use deltapack_convert::{FileType, Input, Outcome, ReadOptions, WriteOptions};

use crate::files::{Output, Staged, with_target};

/// What to convert to, and how.
pub struct Conversion {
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

    pub(super) fn run(&self, input: Input, to_path: &Path) -> Result<Converted> {
        let read = input.size();
        let (outcome, output) = Output::stage(to_path, |out, folder| {
            with_target(out, folder, self.to, |target| {
                Ok(deltapack_convert::convert(input, target, &self.writing)?)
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
    /// Puts the output in its place.
    pub(super) fn commit(self) -> Result<Committed> {
        Ok(Committed {
            read: self.read,
            written: self.output.commit()?,
            outcome: self.outcome,
        })
    }
}
