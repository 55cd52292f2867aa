//! Names such as `/dev/stdout` and `/dev/fd/3`, which stand for an open descriptor.
//!
//! They look like links to the file behind the descriptor. Replacing that file, or opening it
//! anew, would lose what the shell has put there, as after `>>`.

// Safe Rust cannot take a descriptor by its number.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::path::{Path, PathBuf};

#[derive(PartialEq)]
pub(crate) enum Descriptor {
    Own(RawFd),
    /// Another process's, by its name under `/proc`.
    Foreign(PathBuf),
}

impl Descriptor {
    pub(crate) const STANDARD_OUTPUT: Self = Self::Own(libc::STDOUT_FILENO);

    /// The descriptor that `path` is, without following it any further.
    pub(crate) fn at(path: &Path) -> Option<Self> {
        let number = path.file_name()?.to_str()?.parse().ok()?;
        let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        if folder == Path::new("/dev/fd") {
            return Some(Self::Own(number));
        }
        if !(folder.starts_with("/proc") && folder.ends_with("fd")) {
            return None;
        }
        let own = Path::new("/proc/self").canonicalize().ok()?;
        Some(match folder.starts_with(own) {
            true => Self::Own(number),
            false => Self::Foreign(path.to_owned()),
        })
    }

    pub(crate) fn open(self) -> io::Result<File> {
        let number = match self {
            Self::Own(number) => number,
            Self::Foreign(path) => return File::options().append(true).open(path),
        };
        // SAFETY: this only reads the descriptor's flags, and fails if it is not open.
        let flags = unsafe { libc::fcntl(number, libc::F_GETFD) };
        // What the command opens for itself is close-on-exec, and what it inherited is not. A host
        // such as Python sets that flag on all its files.
        let is_private = flags & libc::FD_CLOEXEC != 0 && crate::process::owner().is_some();
        if flags == -1 || is_private {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: this leaves the descriptor as it is, and fails if it has been closed since.
        match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) } {
            -1 => Err(io::Error::last_os_error()),
            // SAFETY: the copy is new, so nothing else owns it.
            copy => Ok(unsafe { File::from_raw_fd(copy) }),
        }
    }
}
