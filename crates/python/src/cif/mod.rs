//! CIF text and BinaryCIF.

mod arrays;
mod block;
mod names;
mod new_column;
mod read;
mod write;

pub(crate) use block::Block;
pub(crate) use names::Names;
pub(crate) use read::{Blocks, read_cif};
pub(crate) use write::write_cif;
