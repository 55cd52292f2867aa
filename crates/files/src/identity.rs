//! Telling whether two names lead to one file.

use std::path::{Path, PathBuf};

/// The same for all the names that a rename onto one of them would change.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    /// A device and an inode. It also holds where the file system ignores letter case.
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    /// `None` if nothing is at `path`.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            let metadata = path.metadata().ok()?;
            // Hard links share an inode, but each is replaced alone.
            if metadata.nlink() == 1 || metadata.is_dir() {
                return Some(Self::Inode(metadata.dev(), metadata.ino()));
            }
        }
        path.canonicalize().ok().map(Self::Path)
    }
}
