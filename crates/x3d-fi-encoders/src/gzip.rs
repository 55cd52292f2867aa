//! The gzip around a file.

use std::borrow::Cow;
use std::io::Write;

use deltapack_core::Budget;

use crate::{Error, Result, WriteOptions};

pub(crate) fn gunzip<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, [u8]>> {
    zlib::gunzip_if_needed(bytes, budget).map_err(|error| Error::from(error).within("gzip"))
}

/// Lets `write` fill `out`, through gzip if the options ask for it.
pub(crate) fn gzip_if_asked<T>(
    out: impl Write,
    options: &WriteOptions,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut out = options.sink(out);
    let written = write(&mut out)?;
    out.finish()?.flush()?;
    Ok(written)
}
