//! The gzip around a file.

use std::borrow::Cow;

use deltapack_core::Budget;

use crate::{Error, Result};

pub(crate) fn gunzip<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, [u8]>> {
    zlib::gunzip_if_needed(bytes, budget).map_err(|error| Error::from(error).within("gzip"))
}
