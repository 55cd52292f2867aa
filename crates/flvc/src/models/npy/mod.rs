//! NumPy's `.npy`: a header that gives a type and a shape, then the array as it lies in memory.

mod header;
mod literal;
mod position;
mod read;
mod write;

pub(super) use read::{Content, Layout, read};
pub(super) use write::{write_grid, write_points};
