//! Tar archives, read as a stream.

mod member;
mod walk;

use std::ops::ControlFlow;
use std::path::{Component, Path};

pub use self::member::Member;
use self::walk::{BLOCK_LEN, walk};
use crate::content::Content;
use crate::detect::{is_tar, is_tar_label};
use crate::error::{Error, ErrorKind, Result};
use crate::format::Compression;
use crate::options::Limits;
use crate::source::Source;

/// A tar archive, plain or compressed.
pub struct Archive<'a> {
    name: String,
    content: Content<'a>,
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
        let content = open().map_err(|error| error.about(&name))?;
        Ok(content.map(|content| Self { name, content }))
    }

    /// What it is wrapped in.
    pub fn compression(&self) -> Option<Compression> {
        self.content.compression
    }

    /// Hands each member to `visit`, in the archive's order, until that breaks off.
    ///
    /// # Errors
    /// [`Truncated`](ErrorKind::Truncated) if the archive is cut short, and then the whole members
    /// before the cut are sound. [`Invalid`](ErrorKind::Invalid) if it is damaged, and then any
    /// member that was visited may be wrong, as a checksum comes only at the end. Reading a member
    /// gives the same errors, wrapped in those of I/O.
    pub fn for_each(mut self, visit: impl FnMut(Member<'_>) -> ControlFlow<()>) -> Result<()> {
        let visit_all = || {
            let has_label = is_tar_label(self.content.head(BLOCK_LEN)?);
            walk(self.content.reader(), has_label, visit)
        };
        visit_all().map_err(|error| error.about(&self.name))
    }
}

impl std::fmt::Debug for Archive<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Archive")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
