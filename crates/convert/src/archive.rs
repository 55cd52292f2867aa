//! Tar archives, read as a stream.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use deltapack_core::{ErrorKind as Fault, Place};

use crate::content::Content;
use crate::detect::is_tar;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Limits;
use crate::source::Source;

const BLOCK_LEN: usize = 512;
/// What the headers of one member may take. Long names and pax records are read into memory.
const MAX_HEADERS_LEN: u64 = 1 << 20;

/// A tar archive, plain or compressed.
pub struct Archive<'a> {
    name: String,
    content: Content<'a>,
}

/// A member of an [`Archive`] that is no folder. Reading it gives its bytes.
pub struct Member<'m> {
    name: PathBuf,
    size: Option<u64>,
    bytes: &'m mut dyn Read,
}

impl<'a> Archive<'a> {
    /// The name of the folder that an archive at `path` stands for, if it is named like one:
    /// `set` for `set.tar`, `set.tar.gz`, `set.tgz`, `set.tar.zst` or `set.tzst`.
    pub fn stem(path: &Path) -> Option<&Path> {
        let (name, _) = crate::format::FileType::split(path);
        let extension = name.extension()?.to_ascii_lowercase();
        let stem = Path::new(name.file_stem()?);
        let is_plain = matches!(stem.components().next(), Some(Component::Normal(_)));
        (is_plain && ["tar", "tgz", "tzst"].contains(&extension.to_str()?)).then_some(stem)
    }

    /// `None` if neither the content of `source` nor its name says that it is an archive.
    pub fn open(source: Source<'a>, limits: &Limits) -> Result<Option<Self>> {
        let name = source.name.clone();
        let open = || -> Result<_> {
            let mut content = Content::open(source, None, limits)?;
            let head = content.head(BLOCK_LEN)?;
            if is_tar(head) {
                return Ok(Some(content));
            }
            if Self::stem(name.as_ref()).is_none() {
                return Ok(None);
            }
            // The oldest archives have no signature, so the name is believed unless it is plainly wrong.
            match crate::detect::foreign_kind(head) {
                Some(kind) => Err(Error::new(
                    ErrorKind::Unsupported,
                    format_args!("this looks like {kind}, not a tar archive"),
                )),
                None => Ok(Some(content)),
            }
        };
        let content = open().map_err(|error| error.in_file(&name, 0))?;
        Ok(content.map(|content| Self { name, content }))
    }

    /// Hands each member to `visit`, in the archive's order, until that breaks off.
    ///
    /// # Errors
    /// If the archive is cut short or damaged. The members before the fault have been visited.
    pub fn for_each(mut self, visit: impl FnMut(Member<'_>) -> ControlFlow<()>) -> Result<()> {
        walk(self.content.reader(), visit).map_err(|error| error.in_file(&self.name, 0))
    }
}

fn walk(stream: impl BufRead, mut visit: impl FnMut(Member<'_>) -> ControlFlow<()>) -> Result<()> {
    let (offset, allowance) = (Cell::new(0), Cell::new(MAX_HEADERS_LEN));
    let mut archive = tar::Archive::new(Metered {
        stream,
        offset: &offset,
        allowance: &allowance,
    });
    for entry in archive.entries()? {
        let mut entry = entry.map_err(|error| match error.downcast::<deltapack_core::Error>() {
            Ok(ours) => ours,
            Err(error) if error.raw_os_error().is_some() => error.into(),
            Err(_) => fault(
                "this is no valid tar header",
                offset.get().saturating_sub(BLOCK_LEN as u64),
            ),
        })?;
        let (kind, size) = (entry.header().entry_type(), entry.size());
        allowance.set(size.saturating_add(MAX_HEADERS_LEN));
        if kind.is_dir() || kind.is_pax_global_extensions() {
            continue;
        }
        let is_file = kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse();
        let member = Member {
            name: entry.path()?.into_owned(),
            size: is_file.then_some(size),
            bytes: &mut entry,
        };
        if visit(member).is_break() {
            return Ok(());
        }
    }
    // Reading on verifies the checksum, and shows a second archive that was appended to the first.
    let mut rest = archive.into_inner().stream;
    while let buffered @ [_, ..] = rest.fill_buf()? {
        if buffered.iter().any(|&byte| byte != 0) {
            return Err(fault("more bytes follow the end of the archive", offset.get()).into());
        }
        let len = buffered.len();
        rest.consume(len);
    }
    Ok(())
}

fn fault(cause: &'static str, offset: u64) -> deltapack_core::Error {
    deltapack_core::Error::at(Fault::Invalid(cause), Place::Byte(offset))
}

/// The archive's bytes. They may not end, as a whole archive has a marker before its end.
struct Metered<'c, R> {
    stream: R,
    offset: &'c Cell<u64>,
    /// What may still be read before the next member's data.
    allowance: &'c Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.stream.read(out)?;
        self.offset.set(self.offset.get() + len as u64);
        let cause = match self.allowance.get().checked_sub(len as u64) {
            None => "a member's headers take more than 1 MiB",
            Some(_) if len == 0 && !out.is_empty() => "the archive ends early",
            Some(left) => {
                self.allowance.set(left);
                return Ok(len);
            }
        };
        Err(fault(cause, self.offset.get()).into())
    }
}

impl Member<'_> {
    /// Its name as the archive has it. To write to disk, use [`relative_path`](Self::relative_path).
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Its name as a path that stays inside any folder that it is joined to. As in `tar`, a leading
    /// `/` is dropped. `None` if the name has `..` or a drive, or is empty.
    pub fn relative_path(&self) -> Option<PathBuf> {
        let mut path = PathBuf::new();
        for component in self.name.components() {
            match component {
                // Windows takes `C:` for a drive wherever a path is joined.
                Component::Normal(part)
                    if cfg!(windows) && part.as_encoded_bytes().contains(&b':') =>
                {
                    return None;
                }
                Component::Normal(part) => path.push(part),
                Component::RootDir | Component::CurDir => {}
                Component::ParentDir | Component::Prefix(_) => return None,
            }
        }
        path.file_name().is_some().then_some(path)
    }

    /// Its length in bytes; `None` for a link, a device or anything else that is no plain file.
    pub fn size(&self) -> Option<u64> {
        self.size
    }
}

impl Read for Member<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(out)
    }
}

impl std::fmt::Debug for Archive<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Archive")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Member<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Member")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
