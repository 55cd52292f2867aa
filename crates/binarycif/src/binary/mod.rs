//! The BinaryCIF container.

mod demand;
mod density;
mod maps;
mod msgpack;
mod outline;
mod packer;
mod read;
mod skip;
mod stored;
mod vet;
mod write;
mod write_column;
mod zeros;

pub(crate) use msgpack::Reader;
pub(crate) use outline::{Next, Outline};
pub(crate) use read::{BlockReader, read};
pub(crate) use skip::Skipper;
pub(crate) use stored::{Maps, Stored};
pub(crate) use write::{encode_blocks, head, write};
