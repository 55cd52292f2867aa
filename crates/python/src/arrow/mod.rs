//! Tables to and from other libraries, through Arrow's C interface.

mod batches;
mod capsules;
mod import;

pub(crate) use batches::{Gatherer, batch, column, constant, data_type, nulls, schema};
pub(crate) use capsules::{schema_capsule, stream_capsule};
pub(crate) use import::ArrowColumn;
