//! Values of one width, back to back.

use bitstream::BitReader;
use deltapack_core::Budget;

use crate::{Error, ErrorKind, Result};

/// Reads `count` values of up to 64 bits.
pub(super) fn unpack<T: Clone + Default>(
    bits: &mut BitReader<'_>,
    width: u32,
    count: u64,
    budget: &Budget,
    convert: impl Fn(u64) -> T,
) -> Result<Vec<T>> {
    let mut values = budget.filled(usize::try_from(count).unwrap_or(usize::MAX))?;
    bits.unpack(width, &mut values, convert)
        .ok_or(ErrorKind::Truncated)?;
    Ok(values)
}

/// The octets that `count` values take.
pub(super) fn len(count: usize, width: u32) -> u64 {
    (count as u64 * u64::from(width)).div_ceil(8)
}

/// An empty buffer for a header and `count` values.
pub(super) fn buffer(count: usize, width: u32) -> Result<Vec<u8>> {
    /// Room for the longest header, and for the bit writer's last whole word.
    const SLACK: usize = 16;
    Ok(Budget::unlimited().vec(len(count, width) as usize + SLACK)?)
}

/// The least width from `width` up at which the padding cannot be read as one more value.
///
/// Encoders that store no count need it. A width of 8 always does.
pub(super) fn countable_width(header_bits: u32, count: usize, mut width: u32) -> u32 {
    let padding = |width: u32| (header_bits + (count % 8) as u32 * width).wrapping_neg() % 8;
    while padding(width) >= width {
        width += 1;
    }
    width
}

/// The number of values in what is left of an array that stores no count.
pub(super) fn count(bits: &BitReader<'_>, width: u32) -> Result<u64> {
    let count = bits.remaining().checked_div(width.into());
    count.ok_or_else(|| Error::invalid("values of no bits cannot be counted"))
}
