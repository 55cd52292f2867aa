//! PLY: a text header that lists elements and their properties, then each element's rows.

mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
