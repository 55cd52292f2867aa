//! The BinaryCIF container.

mod choose;
mod maps;
mod msgpack;
mod read;
mod write;

pub(crate) use choose::{Goal, encode_mask, is_numeric};
pub(crate) use read::read;
pub(crate) use write::write;
