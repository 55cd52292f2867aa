//! What can go wrong, and where.

use std::{fmt, io};

use zlib::Place;
#[cfg(feature = "document")]
pub(crate) use zlib::message::excerpt;

/// The result of this crate's fallible functions.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault, with what was being read or written and its place in the input.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    place: Option<Place>,
    context: String,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before its data does.
    #[error("the input ends early")]
    Truncated,
    /// The input breaks the rules of its format.
    #[error("{0}")]
    Invalid(String),
    /// The input may be valid, but needs something that this crate does not have.
    #[error("{0}")]
    Unsupported(String),
    /// The target cannot hold the data.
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
    /// Elements nest deeper than [`Limits::max_depth`](crate::Limits::max_depth).
    #[error("elements nest deeper than the limit of {limit}")]
    DepthLimit {
        /// The depth allowed.
        limit: usize,
    },
    /// An allocation within the limit failed.
    #[error("cannot allocate {needed} bytes")]
    OutOfMemory {
        /// The size of the allocation.
        needed: u64,
    },
    /// The output could not be written.
    #[error(transparent)]
    Io(io::Error),
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where the fault lies. In a gzipped file it is a place in the unpacked content.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// What was being read or written, such as `Coordinate.point`. It may be empty.
    pub fn context(&self) -> &str {
        &self.0.context
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        ErrorKind::Invalid(cause.into()).into()
    }

    pub(crate) fn unrepresentable(cause: impl Into<String>) -> Self {
        ErrorKind::Unrepresentable(cause.into()).into()
    }

    /// Names what was being read, unless something nearer to the fault already has.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        if self.0.context.is_empty() {
            self.0.context = context.to_string();
        }
        self
    }

    /// Sets the place, unless something nearer to the fault already has.
    #[cfg(feature = "document")]
    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.0.place = self.0.place.or(place.into());
        self
    }

    #[cfg(feature = "document")]
    pub(crate) fn unsupported(cause: impl Into<String>) -> Self {
        ErrorKind::Unsupported(cause.into()).into()
    }

    /// An error of the gzip or text layer around a document, whose place is worth keeping.
    #[cfg(feature = "document")]
    pub(crate) fn of_wrapper(error: zlib::Error, context: &str) -> Self {
        let place = error.place();
        Self::of_zlib(error).within(context).at(place)
    }

    /// Not a `From`, which would make the `zlib` crate's error a part of the public surface.
    pub(crate) fn of_zlib(error: zlib::Error) -> Self {
        use zlib::ErrorKind as Zlib;
        Self::from(match error.into_kind() {
            Zlib::Truncated | Zlib::TruncatedChecksum => ErrorKind::Truncated,
            Zlib::Limit { needed, limit } => ErrorKind::MemoryLimit { needed, limit },
            Zlib::OutOfMemory { needed } => ErrorKind::OutOfMemory { needed },
            Zlib::Io(error) => ErrorKind::Io(error),
            other => ErrorKind::Invalid(other.to_string()),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        zlib::message::write(f, self.context(), self.place(), self.kind())
    }
}

impl std::error::Error for Error {}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Details {
            kind,
            place: None,
            context: String::new(),
        }))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        ErrorKind::Io(error).into()
    }
}
