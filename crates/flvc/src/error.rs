//! What can go wrong, and where.

use std::{fmt, io};

use crate::Place;

/// The result of this crate's fallible functions.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault, with what was being read or written and, in an input, its place.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    context: &'static str,
    place: Option<Place>,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before its data does.
    #[error("the input ends early")]
    Truncated,
    /// The input, or an argument, breaks the rules of the format.
    #[error("{0}")]
    Invalid(String),
    /// The input uses something that this crate does not read.
    #[error("{0}")]
    Unsupported(String),
    /// The target cannot hold the voxels.
    #[error("{0}")]
    Unrepresentable(String),
    /// The input expands past [`Limits::max_memory`](crate::Limits::max_memory).
    #[error("needs at least {needed} bytes, over the limit of {limit}")]
    MemoryLimit {
        /// The bytes needed so far.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// The input holds more than [`Limits::max_voxels`](crate::Limits::max_voxels).
    #[error("holds more voxels than the limit of {limit}")]
    VoxelLimit {
        /// The voxels allowed.
        limit: u64,
    },
    /// An allocation within the limit failed.
    #[error("cannot allocate {needed} bytes")]
    OutOfMemory {
        /// The size of the allocation.
        needed: u64,
    },
    /// The underlying reader or writer failed.
    #[error(transparent)]
    Io(io::Error),
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where in the input the fault lies.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// What was being read or written.
    pub fn context(&self) -> &str {
        self.0.context
    }

    #[cold]
    pub(crate) fn new(context: &'static str, kind: ErrorKind) -> Self {
        Self(Box::new(Details {
            kind,
            context,
            place: None,
        }))
    }

    pub(crate) fn invalid(context: &'static str, cause: impl Into<String>) -> Self {
        Self::new(context, ErrorKind::Invalid(cause.into()))
    }

    pub(crate) fn unsupported(context: &'static str, cause: impl Into<String>) -> Self {
        Self::new(context, ErrorKind::Unsupported(cause.into()))
    }

    pub(crate) fn unrepresentable(context: &'static str, cause: impl Into<String>) -> Self {
        Self::new(context, ErrorKind::Unrepresentable(cause.into()))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    pub(crate) fn at_byte(self, offset: u64) -> Self {
        self.at(Place::Byte(offset))
    }

    /// Turns an offset into a part that begins at `start` into one into the file.
    pub(crate) fn offset_by(self, start: u64) -> Self {
        match self.place() {
            Some(Place::Byte(offset)) => self.at_byte(start + offset),
            _ => self,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        zlib::message::write(f, self.context(), self.place(), self.kind())
    }
}

impl std::error::Error for Error {}

/// Turns a fault of I/O, of zlib or of the memory budget into an [`Error`].
pub(crate) trait Context<T> {
    fn context(self, context: &'static str) -> Result<T>;
}

impl<T, E: Into<zlib::Error>> Context<T> for std::result::Result<T, E> {
    fn context(self, context: &'static str) -> Result<T> {
        self.map_err(|error| from_zlib(context, error.into()))
    }
}

fn from_zlib(context: &'static str, error: zlib::Error) -> Error {
    use zlib::ErrorKind as Zlib;
    let place = error.place();
    let kind = match error.into_kind() {
        Zlib::Truncated | Zlib::TruncatedChecksum => ErrorKind::Truncated,
        Zlib::Limit { needed, limit } => ErrorKind::MemoryLimit { needed, limit },
        Zlib::OutOfMemory { needed } => ErrorKind::OutOfMemory { needed },
        Zlib::Io(error) => ErrorKind::Io(error),
        other => ErrorKind::Invalid(other.to_string()),
    };
    Error(Box::new(Details {
        kind,
        context,
        place,
    }))
}
