//! Tables to and from other libraries, through Arrow's C interface.

mod arena;
mod batches;
mod capsules;
mod columns;
mod import;
mod single;
mod strings;

pub(crate) use arena::Arena;
pub(crate) use batches::{Gatherer, batch, schema};
pub(crate) use capsules::{Capsule, array_capsule, schema_capsule, stream_capsule};
pub(crate) use columns::{Columns, data_type};
pub(crate) use import::ArrowColumn;
