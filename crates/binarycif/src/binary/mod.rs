//! The BinaryCIF container.

mod density;
mod maps;
mod msgpack;
mod outline;
mod packer;
mod read;
mod skip;
mod write;
mod write_column;

pub(crate) use msgpack::Reader;
pub(crate) use outline::{Next, Outline};
pub(crate) use read::{read, read_block};
pub(crate) use skip::Skipper;
pub(crate) use write::{encode_blocks, head, write};
