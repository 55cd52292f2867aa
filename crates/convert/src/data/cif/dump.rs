//! A block as bytes, on its way to another process.

use binarycif::{Block, Limits, ReadOptions, Writer};

use crate::error::{Error, Result};

/// The block as BinaryCIF, with its spellings.
pub fn dump(block: &Block<'_>) -> Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new(), &Default::default());
    writer.write(block)?;
    Ok(writer.finish()?)
}

/// The inverse of [`dump`].
pub fn load(dumped: &[u8]) -> Result<Block<'static>> {
    // It was in memory once, whatever limit that took.
    let options = ReadOptions::default().with_limits(Limits::default().with_max_memory(u64::MAX));
    let file = binarycif::decode_with(dumped, &options)?.try_into_owned()?;
    (file.into_blocks().pop()).ok_or_else(|| Error::usage("the dump has no block"))
}
