//! The commands that work on files of any family.

mod batch;
mod check;
mod conversion;
mod convert;
mod diff;
mod inspect;
mod memory;
mod summary;
mod workers;

pub use batch::{Batch, Fate};
pub(crate) use check::check;
pub use conversion::{Committed, Conversion};
pub(crate) use convert::convert;
pub(crate) use diff::diff;
pub(crate) use inspect::inspect;
