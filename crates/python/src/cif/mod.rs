//! CIF text and BinaryCIF.

mod arrays;
mod block;
mod read;
mod write;

pub(crate) use block::Block;
pub(crate) use read::{Blocks, read_cif};
pub(crate) use write::{NewColumn, write_cif};
