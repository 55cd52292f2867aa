//! One input: a file, or a member of an archive.

use std::io::{self, PipeReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltapack_convert::{ErrorKind, Family, FileType, Input, ReadOptions, Source};

use crate::error::Result;
use crate::input::{plain_len, source};

pub(crate) struct Item {
    /// The file's path, or a member's name after that of its archive.
    pub(crate) name: PathBuf,
    /// Where the plan mirrors the file's folder, or the member's archive.
    pub(crate) folder: PathBuf,
    pub(crate) origin: Origin,
    pub(super) bytes: Bytes,
}

pub(crate) enum Origin {
    /// The job of this index.
    File(usize),
    Member {
        /// Its name, unless that leads out of its archive.
        relative: Option<PathBuf>,
        /// Whether an earlier member has the same name.
        is_repeated: bool,
    },
}

pub(super) enum Bytes {
    /// The file at `name`.
    File,
    /// A member that was read ahead.
    Held(Held),
    /// A member that is too large for that. It can be taken only once.
    Piped(Option<Exactly>),
}

#[derive(Clone)]
pub(super) struct Held(pub(super) Arc<Vec<u8>>);

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// The bytes of a member. The pipe also ends if the archive does, which must not pass for whole.
pub(super) struct Exactly {
    pub(super) pipe: PipeReader,
    pub(super) left: u64,
}

impl Read for Exactly {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.pipe.read(out)?;
        if len == 0 && self.left > 0 && !out.is_empty() {
            let cause = "the archive breaks off inside this member";
            return Err(io::Error::other(cause));
        }
        self.left -= len as u64;
        Ok(len)
    }
}

impl Item {
    pub(super) fn of_file(index: usize, name: PathBuf, folder: PathBuf) -> Self {
        Self {
            name,
            folder,
            origin: Origin::File(index),
            bytes: Bytes::File,
        }
    }

    /// Its stored bytes; `None` if it can be opened only once.
    pub(crate) fn len(&self) -> Option<u64> {
        match &self.bytes {
            Bytes::File => plain_len(&self.name),
            Bytes::Held(Held(bytes)) => Some(bytes.len() as u64),
            Bytes::Piped(_) => None,
        }
    }

    /// `None` for a member whose name tells nothing, and whose content is not of `family`.
    pub(crate) fn open(
        &mut self,
        family: Family,
        options: &ReadOptions,
    ) -> Result<Option<Input<'static>>> {
        let name = self.name.display().to_string();
        let is_guess =
            !matches!(self.bytes, Bytes::File) && FileType::of_input(&self.name).is_none();
        let source = match &mut self.bytes {
            Bytes::File => source(&self.name, &options.stop)?,
            Bytes::Held(bytes) => Source::owned(name, bytes.clone()),
            Bytes::Piped(member) => {
                let member = member.take().expect("without a length it is opened once");
                let len = member.left;
                Source::reader(name, member).with_size(len)
            }
        };
        // As in a folder, --from does not make every stray file an input.
        let by_content = options.clone().with_format(None);
        match Input::open(source, if is_guess { &by_content } else { options }) {
            Ok(input) if is_guess && input.format().family() != family => Ok(None),
            Err(error) if is_guess && error.kind() != ErrorKind::Io => Ok(None),
            input => Ok(Some(input?)),
        }
    }
}

/// In an archive and on a foreign disk, macOS keeps a file's attributes as `._` and its name.
pub(super) fn is_resource_fork(name: &Path) -> bool {
    (name.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}
