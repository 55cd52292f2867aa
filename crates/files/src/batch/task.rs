//! One file of a batch, from its input to an output that waits for its place.

use std::io::PipeReader;
use std::path::{Path, PathBuf};

use deltapack_convert::{ErrorKind, FileType, Format, Input, ReadOptions, Source};

use super::folders::Folders;
use crate::conversion::{Conversion, Converted};
use crate::error::{Error, Result};
use crate::input::{plain_len, source};
use crate::memory::{Part, Pool};

/// What a batch does next.
pub(super) enum Step<T = Task> {
    Work(T),
    Settled(Event),
}

impl<T> Step<T> {
    pub(super) fn map<U>(self, next: impl FnOnce(T) -> U) -> Step<U> {
        match self {
            Self::Work(work) => Step::Work(next(work)),
            Self::Settled(event) => Step::Settled(event),
        }
    }
}

/// The end of a step. A path is the name of the input.
pub(super) enum Event {
    Done(PathBuf, Box<Done>),
    /// It is no file of the target's family.
    Skipped,
    /// It is a member that stands for the second path.
    Link(PathBuf, PathBuf),
    Failed(PathBuf, Error),
    /// All from here to the archive's end are its members.
    ArchiveStart,
    ArchiveEnd(PathBuf, Result<()>),
}

pub(super) struct Task {
    /// The file's path, or a member's name after that of its archive.
    pub(super) name: PathBuf,
    pub(super) bytes: Bytes,
    pub(super) output: PathBuf,
    /// An earlier member has the same name, so an output that is there may be that one's.
    pub(super) is_repeated: bool,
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
    /// Its index among the batch's inputs. A member has none.
    pub(super) input: Option<usize>,
    pub(super) output: PathBuf,
    pub(super) converted: Option<Converted>,
}

impl Task {
    pub(super) fn of_file(index: usize, name: PathBuf, output: PathBuf) -> Self {
        Self {
            name,
            bytes: Bytes::File(index),
            output,
            is_repeated: false,
        }
    }

    pub(super) fn reserve<'p>(&self, pool: &'p Pool) -> Part<'p> {
        // What a stream has been sent cannot be taken back for a second attempt.
        let is_stream = self.output.metadata().is_ok_and(|found| !found.is_file());
        let len = match &self.bytes {
            Bytes::File(_) => plain_len(&self.name),
            Bytes::Held(bytes) => Some(bytes.len() as u64),
            Bytes::Piped(_) => None,
        };
        pool.reserve(&self.name, len.filter(|_| !is_stream))
    }

    pub(super) fn run(
        mut self,
        part: Part,
        conversion: &Conversion,
        folders: &Folders,
        skip_existing: bool,
    ) -> Event {
        let is_there = skip_existing && !self.is_repeated && is_finished(&self.output);
        let convert = |options: &_| self.convert(conversion, options, folders);
        let converted = match is_there {
            true => None,
            false => match part.run(&conversion.reading, convert) {
                Ok(None) => return Event::Skipped,
                Ok(converted) => converted,
                Err(error) => return Event::Failed(self.name, error),
            },
        };
        let done = Done {
            input: match self.bytes {
                Bytes::File(index) => Some(index),
                _ => None,
            },
            output: self.output,
            converted,
        };
        Event::Done(self.name, Box::new(done))
    }

    /// `None` for a member whose name tells nothing, and whose content is of another kind.
    fn convert(
        &mut self,
        conversion: &Conversion,
        options: &ReadOptions,
        folders: &Folders,
    ) -> Result<Option<Converted>> {
        let name = self.name.display().to_string();
        let is_guess = !matches!(self.bytes, Bytes::File(_)) && FileType::of(&self.name).is_none();
        let source: Source<'_> = match &mut self.bytes {
            Bytes::File(_) => source(&self.name, &options.stop)?,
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
        self.output
            .parent()
            .map_or(Ok(()), |it| folders.create(it))?;
        conversion.run(input, &self.output).map(Some)
    }
}

/// An empty file is what a power cut can leave of a finished one.
pub(super) fn is_finished(output: &Path) -> bool {
    plain_len(output).is_some_and(|len| len > 0)
}

/// In an archive and on a foreign disk, macOS keeps a file's attributes as `._` and its name.
pub(super) fn is_resource_fork(name: &Path) -> bool {
    (name.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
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
