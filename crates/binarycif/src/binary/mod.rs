//! The BinaryCIF container.

mod maps;
mod msgpack;
mod read;
mod write;

#[cfg(test)]
pub(crate) use maps::data_value;
pub(crate) use read::read;
pub(crate) use write::write;
