//! The gzip around a file.

use std::borrow::Cow;
use std::io::Write;

use deltapack_core::Budget;

use crate::{Error, Gzip, Result, WriteOptions};

pub(crate) fn gunzip<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, [u8]>> {
    zlib::gunzip_if_needed(bytes, budget).map_err(|error| Error::from(error).within("gzip"))
}

/// Lets `write` fill `out`, through gzip if the options ask for it.
pub(crate) fn gzip_if_asked<T>(
    mut out: impl Write,
    options: &WriteOptions,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    if options.gzip == Gzip::No {
        return write(&mut out);
    }
    let mut gzip = zlib::Writer::new(
        out,
        &zlib::Options::new(zlib::Container::Gzip, options.level),
    );
    let written = write(&mut gzip)?;
    gzip.finish()?.flush()?;
    Ok(written)
}
