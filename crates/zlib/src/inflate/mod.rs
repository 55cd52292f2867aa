//! Decompression, always with a bound on the output.

#[cfg_attr(feature = "zlib-rs", path = "backend_zlib_rs.rs")]
#[cfg_attr(not(feature = "zlib-rs"), path = "backend_miniz.rs")]
mod backend;
mod reader;
mod source;

use std::borrow::Cow;

pub use reader::Reader;

use crate::{Budget, Container, Result, is_gzip};

/// What one call of a back end did.
struct Step {
    read: usize,
    written: usize,
    finished: bool,
}

/// Decompresses one zlib stream, or all members of a gzip file. Bytes after a zlib stream are ignored.
pub fn decompress(data: &[u8], container: Container, budget: &Budget) -> Result<Vec<u8>> {
    budget.read_to_end(Reader::new(data, container, u64::MAX), data.len())
}

/// The content of `bytes` if it is gzipped, else `bytes` itself.
pub fn gunzip_if_needed<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, [u8]>> {
    if is_gzip(bytes) {
        decompress(bytes, Container::Gzip, budget).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(bytes))
    }
}
