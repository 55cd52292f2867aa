//! What can go wrong, where, and while doing what.

use std::io;

pub(crate) use deltapack_core::message::excerpt;

deltapack_core::define_error!(ErrorKind);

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
    /// The underlying reader or writer failed.
    #[error(transparent)]
    Io(io::Error),
}

/// Fails unless a declared count is the actual one.
pub(crate) fn expect_count(expected: usize, found: usize) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    let cause = format!("expected {expected} values, found {found}");
    Err(Error::invalid(cause))
}
