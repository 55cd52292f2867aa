//! What can go wrong, and where.

use std::io;

use deltapack_core::Place;

deltapack_core::define_error!(ErrorKind, is_too_many_colours: bool, remedy: Option<Remedy>);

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
    /// A position is no whole number, and there is no [`cell_size`](crate::ReadOptions::cell_size).
    #[error("the coordinate {0:?} is not a whole number")]
    OffGrid(f64),
}

/// The option that gets past an [`Error`], at the price that it names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// [`drop`](crate::ReadOptions::drop) these attributes or columns.
    Drop(Vec<String>),
    /// Read [`only`](crate::ReadOptions::only) one attribute, such as this.
    Only(String),
    /// Round the colours to bytes, with [`reduce_colours`](crate::WriteOptions::reduce_colours).
    RoundColours,
    /// Count the cells from an [`origin`](crate::ReadOptions::origin) near the points, such as this.
    Origin([f64; 3]),
}

impl Error {
    /// The option that gets past it, if the kind alone does not tell.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.0.remedy.as_ref()
    }

    #[cold]
    pub(crate) fn mended_by(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// Whether the target holds fewer colours than the model has, which
    /// [`reduce_colours`](crate::WriteOptions::reduce_colours) mends. The kind is then
    /// [`Unrepresentable`](ErrorKind::Unrepresentable).
    pub fn is_too_many_colours(&self) -> bool {
        self.0.is_too_many_colours
    }

    #[cfg(feature = "models")]
    #[cold]
    pub(crate) fn too_many_colours(count: usize, most: usize) -> Self {
        let cause = format!("the model has {count} colours, and the format holds {most}");
        let mut error = Self::unrepresentable(cause);
        error.0.is_too_many_colours = true;
        error
    }

    #[cold]
    pub(crate) fn new(context: &str, kind: ErrorKind) -> Self {
        Self::from(kind).within(context)
    }

    /// Turns an offset into a part that begins at `start` into one into the file.
    pub(crate) fn offset_by(self, start: u64) -> Self {
        self.map_place(|place| match place {
            Some(Place::Byte(offset)) => Some(Place::Byte(start + offset)),
            other => other,
        })
    }
}

/// Names what was being done when I/O, zlib or the memory budget failed.
pub(crate) trait Context<T> {
    fn context(self, context: &str) -> Result<T>;
}

impl<T, E: Into<Error>> Context<T> for std::result::Result<T, E> {
    fn context(self, context: &str) -> Result<T> {
        self.map_err(|error| error.into().within(context))
    }
}
