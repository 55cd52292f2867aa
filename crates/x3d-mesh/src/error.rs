//! What can go wrong, and in which node.

use std::io;

deltapack_core::define_error!(ErrorKind);

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before its data does.
    #[error("the input ends early")]
    Truncated,
    /// A node or a mesh contradicts itself, as with an index past its array.
    #[error("{0}")]
    Invalid(String),
    /// The input may be valid, but needs something that this crate does not have.
    #[error("{0}")]
    Unsupported(String),
    /// The target cannot hold the data.
    #[error("{0}")]
    Unrepresentable(String),
    /// The scene expands past [`Limits::max_memory`](crate::Limits::max_memory).
    #[error("needs at least {needed} bytes, over the limit of {limit}")]
    MemoryLimit {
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
    /// The output could not be written.
    #[error(transparent)]
    Io(io::Error),
}
