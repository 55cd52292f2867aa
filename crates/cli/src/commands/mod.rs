//! The commands that work on files of any family.

mod batch;
mod check;
mod convert;
mod diff;
mod inspect;

pub(crate) use check::check;
pub(crate) use convert::convert;
pub(crate) use diff::diff;
pub(crate) use inspect::inspect;
