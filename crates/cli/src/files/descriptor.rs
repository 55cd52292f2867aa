//! Names such as `/dev/stdout` and `/dev/fd/3`, which stand for an open descriptor.
//!
//! They look like links to the file behind the descriptor. Replacing that file, or opening it
//! anew, would lose what the shell has put there, as after `>>`.

// Safe Rust cannot take a descriptor by its number.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::{BorrowedFd, RawFd};
use std::path::{Path, PathBuf};

#[derive(PartialEq)]
pub(super) enum Descriptor {
    Own(RawFd),
    /// Another process's, by its name under `/proc`.
    Foreign(PathBuf),
}

impl Descriptor {
    pub(super) const STANDARD_OUTPUT: Self = Self::Own(libc::STDOUT_FILENO);

    /// The descriptor that `path` is, without following it any further.
    pub(super) fn at(path: &Path) -> Option<Self> {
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

    pub(super) fn open(self) -> io::Result<File> {
        let number = match self {
            Self::Own(number) => number,
            Self::Foreign(path) => return File::options().append(true).open(path),
        };
        // SAFETY: this only reads the descriptor's flags, and fails if it is not open.
        let flags = unsafe { libc::fcntl(number, libc::F_GETFD) };
        // What this process opens for itself is close-on-exec, and what it inherited is not.
        if flags == -1 || flags & libc::FD_CLOEXEC != 0 {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: the descriptor is open, and being inherited, it has no owner that would close it.
        let inherited = unsafe { BorrowedFd::borrow_raw(number) };
        Ok(inherited.try_clone_to_owned()?.into())
    }
}
