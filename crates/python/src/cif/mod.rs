//! CIF text and BinaryCIF.

mod arrays;
mod block;
mod edit;
mod entries;
mod names;
mod new_column;
mod read;
mod scan;
mod write;

pub(crate) use block::Block;
pub(crate) use edit::{assign_columns, renamed, splice, take_rows, with_frames, without};
pub(crate) use entries::Entries;
pub(crate) use names::Names;
pub(crate) use read::{Blocks, read_cif};
pub(crate) use scan::Scan;
pub(crate) use write::write_cif;
