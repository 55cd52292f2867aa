//! The BinaryCIF container.

mod maps;
mod msgpack;
mod packer;
mod read;
mod write;
mod write_column;

pub(crate) use read::read;
pub(crate) use write::write;
