//! What can go wrong, and where.

use std::io;

#[cfg(feature = "document")]
pub(crate) use deltapack_core::message::excerpt;

deltapack_core::define_error!(ErrorKind);

#[cfg(feature = "document")]
impl Error {
    /// For an input that has nothing but white space, as a failed download leaves it.
    pub(crate) fn empty_file() -> Self {
        Self::invalid("the file is empty")
    }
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
