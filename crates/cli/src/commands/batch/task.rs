//! One file of a batch, from its input to its place in the output folder.

use std::io::PipeReader;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result};
use deltapack_convert::{ErrorKind, FileType, Format, Input, ReadOptions, Source};

use super::claims::Claims;
use crate::commands::conversion::{Committed, Conversion, Converted};
use crate::commands::memory::{Part, Pool};
use crate::files;

/// Where a file stands: it goes on as a `T`, or is at its end.
pub(super) enum Step<T = Task> {
    Next(T),
    /// It is no file of the target's family.
    Skipped,
    Failed {
        name: PathBuf,
        error: Error,
    },
}

impl<T> Step<T> {
    pub(super) fn failed(name: PathBuf, error: impl Into<Error>) -> Self {
        let error = error.into();
        Self::Failed { name, error }
    }

    pub(super) fn map<U>(self, next: impl FnOnce(T) -> U) -> Step<U> {
        self.and_then(|value| Step::Next(next(value)))
    }

    pub(super) fn and_then<U>(self, next: impl FnOnce(T) -> Step<U>) -> Step<U> {
        match self {
            Self::Next(value) => next(value),
            Self::Skipped => Step::Skipped,
            Self::Failed { name, error } => Step::Failed { name, error },
        }
    }
}

pub(super) struct Task {
    /// The file's path, or a member's name after that of its archive.
    pub(super) name: PathBuf,
    pub(super) bytes: Bytes,
    pub(super) output: PathBuf,
}

pub(super) enum Bytes {
    /// The file at `name`, which is the batch's input of this index.
    File(usize),
    /// A member that was read ahead.
    Held(Vec<u8>),
    /// A member that is too large for that. It can be taken only once.
    Piped(Option<Exactly>),
}

/// The bytes of a member. The pipe also ends if the archive does, which must not pass for whole.
pub(super) struct Exactly {
    pub(super) pipe: PipeReader,
    pub(super) left: u64,
}

impl std::io::Read for Exactly {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let len = self.pipe.read(out)?;
        if len == 0 && self.left > 0 && !out.is_empty() {
            return Err(std::io::Error::other(
                "the archive breaks off inside this member",
            ));
        }
        self.left -= len as u64;
        Ok(len)
    }
}

/// A task whose output waits to be put in place, or was there already.
pub(super) struct Done {
    name: PathBuf,
    input: Option<usize>,
    output: PathBuf,
    converted: Option<Converted>,
}

impl Task {
    pub(super) fn of_file(index: usize, name: PathBuf, output: PathBuf) -> Step {
        let bytes = Bytes::File(index);
        Step::Next(Self {
            name,
            bytes,
            output,
        })
    }

    pub(super) fn reserve<'p>(&self, pool: &'p Pool) -> Part<'p> {
        // What a stream has been sent cannot be taken back for a second attempt.
        let is_stream = self.output.metadata().is_ok_and(|found| !found.is_file());
        let len = match &self.bytes {
            Bytes::File(_) => files::len(&self.name),
            Bytes::Held(bytes) => Some(bytes.len() as u64),
            Bytes::Piped(_) => None,
        };
        pool.reserve(&self.name, len.filter(|_| !is_stream))
    }

    pub(super) fn run(
        mut self,
        part: Part,
        conversion: &Conversion,
        skip_existing: bool,
    ) -> Step<Done> {
        // An empty file is what a power cut can leave of a finished one.
        let is_there = skip_existing && files::len(&self.output).is_some_and(|len| len > 0);
        let converted = match is_there {
            true => None,
            false => match part.run(&conversion.reading, |options| {
                self.convert(conversion, options)
            }) {
                Ok(None) => return Step::Skipped,
                Ok(converted) => converted,
                Err(error) => return Step::failed(self.name, error),
            },
        };
        Step::Next(Done {
            input: match self.bytes {
                Bytes::File(index) => Some(index),
                _ => None,
            },
            name: self.name,
            output: self.output,
            converted,
        })
    }

    /// `None` for a member whose name tells nothing, and whose content is of another kind.
    fn convert(
        &mut self,
        conversion: &Conversion,
        options: &ReadOptions,
    ) -> Result<Option<Converted>> {
        let name = self.name.display().to_string();
        let is_guess = !matches!(self.bytes, Bytes::File(_)) && FileType::of(&self.name).is_none();
        let source: Source<'_> = match &mut self.bytes {
            Bytes::File(_) => files::source(&self.name)?,
            Bytes::Held(bytes) => Source::bytes(name, bytes),
            Bytes::Piped(member) => {
                let member = member
                    .take()
                    .expect("with the whole pool there is one attempt");
                let len = member.left;
                Source::reader(name, member).with_size(len)
            }
        };
        // As in a folder, --from does not make every stray file an input.
        let by_content = options.clone().with_format(None);
        let input = match Input::open(source, if is_guess { &by_content } else { options }) {
            Ok(input) if is_guess && !converts(input.format(), conversion.to) => return Ok(None),
            Err(error) if is_guess && error.kind() != ErrorKind::Io => return Ok(None),
            input => input?,
        };
        self.output.parent().map_or(Ok(()), files::create_folder)?;
        conversion.run(input, &self.output).map(Some)
    }
}

/// What became of a file of a batch.
pub enum Fate {
    /// It was converted.
    Converted {
        /// Where to.
        output: PathBuf,
        /// With what result.
        conversion: Committed,
    },
    /// Its output was there already.
    Existing {
        /// That output.
        output: PathBuf,
    },
    /// It is no file of the target's family.
    Skipped,
    /// It could not be converted.
    Failed {
        /// Its path, or a member's name after that of its archive.
        name: PathBuf,
        /// Why not.
        error: Error,
    },
}

impl Step<Done> {
    /// Puts the output in its place, if there is one.
    pub(super) fn commit(self, claims: &mut Claims) -> Fate {
        let Done {
            name,
            input,
            output,
            converted,
        } = match self {
            Self::Next(done) => done,
            Self::Skipped => return Fate::Skipped,
            Self::Failed { name, error } => return Fate::Failed { name, error },
        };
        let commit = || converted.map(Converted::commit).transpose();
        match claims.take(&name, input, &output, commit) {
            Ok(Some(conversion)) => Fate::Converted { output, conversion },
            Ok(None) => Fate::Existing { output },
            Err(error) => Fate::Failed { name, error },
        }
    }
}

/// Whether a file in `format` is an input for the target `to`.
pub(super) fn converts(format: Format, to: FileType) -> bool {
    format.family() == to.format.family()
}

/// The output in `out_dir` for an input called `name`.
pub(super) fn output_path(out_dir: &Path, name: &Path, to: FileType) -> PathBuf {
    let mut name = FileType::split(name).0.as_os_str().to_owned();
    name.push(format!(".{to}"));
    out_dir.join(name)
}
