//! CIF text and BinaryCIF.

mod arrays;
mod block;
mod new_column;
mod read;
mod write;

pub(crate) use block::Block;
pub(crate) use new_column::NewColumn;
pub(crate) use read::{Blocks, read_cif};
pub(crate) use write::write_cif;
