//! One member of an archive.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use tar::Entry;

/// GNU's types for a folder with a list of its files, and for the rest of a file from another volume.
const DUMPED_FOLDER: u8 = b'D';
const CONTINUED: u8 = b'M';

/// A member of an [`Archive`](super::Archive) that is no folder. Reading it gives its bytes.
pub struct Member<'m> {
    name: PathBuf,
    kind: Kind,
    bytes: &'m mut dyn Read,
}

enum Kind {
    File(u64),
    Link(PathBuf),
    Unreadable(&'static str),
    Other,
}

impl<'m> Member<'m> {
    /// `None` for a folder, or for what is no member.
    pub(super) fn of(entry: &'m mut Entry<'_, impl Read>) -> io::Result<Option<Self>> {
        let stored = entry.header().entry_type();
        if stored.is_dir() || stored.is_pax_global_extensions() || stored.as_byte() == DUMPED_FOLDER
        {
            return Ok(None);
        }
        let mut name = entry.path()?.into_owned();
        let mut kind = if stored.is_file() || stored.is_contiguous() || stored.is_gnu_sparse() {
            Kind::File(entry.size())
        } else if stored.is_hard_link() || stored.is_symlink() {
            Kind::Link(entry.link_name()?.unwrap_or_default().into_owned())
        } else if stored.as_byte() == CONTINUED {
            Kind::Unreadable("it starts in another volume of the archive")
        } else {
            Kind::Other
        };
        // The `tar` crate would hand out the map of the holes, and the data without them.
        if !stored.is_pax_local_extensions() {
            for record in entry.pax_extensions()?.into_iter().flatten().flatten() {
                if record.key_bytes().starts_with(b"GNU.sparse.") {
                    kind = Kind::Unreadable("it is a sparse file in the pax format");
                }
                if let (Ok("GNU.sparse.name"), Ok(real)) = (record.key(), record.value()) {
                    name = real.into();
                }
            }
        }
        let bytes = entry;
        Ok(Some(Self { name, kind, bytes }))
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

    /// Its length in bytes; `None` for a link, a device or anything else that is no plain file,
    /// and for a file with an [`obstacle`](Self::obstacle).
    pub fn size(&self) -> Option<u64> {
        match self.kind {
            Kind::File(size) => Some(size),
            _ => None,
        }
    }

    /// What it leads to, if it is a hard or a symbolic link.
    pub fn link(&self) -> Option<&Path> {
        match &self.kind {
            Kind::Link(target) => Some(target),
            _ => None,
        }
    }

    /// Why it cannot be read, if it is a file that is stored in a way that only `tar` undoes.
    pub fn obstacle(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Unreadable(why) => Some(why),
            _ => None,
        }
    }
}

impl Read for Member<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.obstacle() {
            Some(why) => Err(io::Error::new(io::ErrorKind::Unsupported, why)),
            None => self.bytes.read(out),
        }
    }
}

impl std::fmt::Debug for Member<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Member")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
