//! What can go wrong, where, and while doing what.

use std::{fmt, io};

use zlib::Place;
pub(crate) use zlib::message::excerpt;

/// The result of this crate's fallible functions.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault, with its place and what was being read or written.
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
    /// The input is of a kind that this crate does not read.
    #[error("{0}")]
    Unsupported(String),
    /// The target format or encoding cannot hold the data.
    #[error("{0}")]
    Unrepresentable(String),
    /// The file expands past [`Limits::max_memory`](crate::Limits::max_memory).
    #[error("needs at least {needed} bytes, over the limit of {limit}")]
    MemoryLimit {
        /// The bytes needed so far.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// MessagePack nests deeper than [`Limits::max_depth`](crate::Limits::max_depth).
    #[error("nests deeper than the limit of {limit}")]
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
    /// The underlying writer failed.
    #[error(transparent)]
    Io(io::Error),
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where the fault lies: a line of text, or a byte of the (gunzipped) binary.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// What was being read or written, such as `_atom_site.Cartn_x`. May be empty.
    pub fn context(&self) -> &str {
        &self.0.context
    }

    #[cold]
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        ErrorKind::Invalid(cause.into()).into()
    }

    #[cold]
    pub(crate) fn unrepresentable(cause: impl Into<String>) -> Self {
        ErrorKind::Unrepresentable(cause.into()).into()
    }

    /// Sets the byte offset, unless a more precise place is known.
    #[cold]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.place.get_or_insert(Place::Byte(offset as u64));
        self
    }

    /// Sets the context, unless a more precise one is known.
    #[cold]
    pub(crate) fn within(mut self, context: &str) -> Self {
        if self.0.context.is_empty() {
            self.0.context = excerpt(context).into_owned();
        }
        self
    }

    /// Turns a byte offset into a line and column. That takes a pass over `text`, so it is done last.
    pub(crate) fn in_text(mut self, text: &str) -> Self {
        if let Some(Place::Byte(offset)) = self.0.place {
            self.0.place = Some(Place::in_text(text.as_bytes(), offset as usize));
        }
        self
    }
}

/// Fails unless a declared count is the actual one.
pub(crate) fn expect_count(expected: usize, found: usize) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    let cause = format!("expected {expected} values, found {found}");
    Err(Error::invalid(cause))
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

impl From<zlib::Error> for Error {
    fn from(error: zlib::Error) -> Self {
        let place = error.place();
        let mut converted = Self::from(match error.into_kind() {
            zlib::ErrorKind::Truncated | zlib::ErrorKind::TruncatedChecksum => ErrorKind::Truncated,
            zlib::ErrorKind::Limit { needed, limit } => ErrorKind::MemoryLimit { needed, limit },
            zlib::ErrorKind::OutOfMemory { needed } => ErrorKind::OutOfMemory { needed },
            zlib::ErrorKind::Io(error) => ErrorKind::Io(error),
            other => ErrorKind::Invalid(other.to_string()),
        });
        converted.0.place = place;
        converted
    }
}
