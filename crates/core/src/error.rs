//! What can go wrong beneath a format: in memory, in text, or in a compressed stream.

use std::{fmt, io};

use crate::Place;

/// The result of this crate's fallible functions.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault, with its place if it has one.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    place: Option<Place>,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The stream ends before its data does.
    #[error("the compressed stream ends early")]
    Truncated,
    /// All the data was read, but the stream ends inside its checksum.
    #[error("the compressed stream ends inside its checksum")]
    TruncatedChecksum,
    /// The input breaks the rules of its format.
    #[error("{0}")]
    Invalid(&'static str),
    /// The data expands past the caller's limit.
    #[error("needs at least {needed} bytes, over the limit of {limit}")]
    Limit {
        /// The bytes needed so far.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// An allocation within the limit failed.
    #[error("cannot allocate {needed} bytes")]
    OutOfMemory {
        /// The size of the allocation.
        needed: u64,
    },
    /// The underlying reader failed.
    #[error(transparent)]
    Io(io::Error),
}

/// The causes after which all data so far has passed its checksum.
#[doc(hidden)]
impl ErrorKind {
    pub const AFTER_GZIP: &str = "more bytes follow the end of the gzip data";
    pub const AFTER_ZSTD: &str = "more bytes follow the end of the zstd data";
}

impl Error {
    /// A fault at `place`.
    pub fn at(kind: ErrorKind, place: Place) -> Self {
        let place = Some(place);
        Self { kind, place }
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The cause, by value.
    pub fn into_kind(self) -> ErrorKind {
        self.kind
    }

    /// Where the fault lies: in the compressed stream, or in the text.
    pub fn place(&self) -> Option<Place> {
        self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::message::write(f, "", self.place, &self.kind)
    }
}

impl std::error::Error for Error {}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self { kind, place: None }
    }
}

/// Recovers the error that a decompressor passed through [`io::Read`].
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error
            .downcast()
            .unwrap_or_else(|other| ErrorKind::Io(other).into())
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error.kind {
            ErrorKind::Io(inner) => inner,
            // Not `UnexpectedEof`: readers of records take that for a clean end.
            _ => io::Error::new(io::ErrorKind::InvalidData, error),
        }
    }
}
