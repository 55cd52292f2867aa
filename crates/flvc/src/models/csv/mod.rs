//! CSV: a header that names x, y and z, then a row for each voxel.

mod heading;
mod number;
mod read;
mod records;
mod write;

pub(super) use read::read;
pub(super) use write::Writer;
