//! RangeInt: integers in the fewest bits that span their range. Lossless.

use bitstream::{BitReader, BitWriter};
use deltapack_core::Budget;

use super::{Algorithm, packed, stream};
use crate::{Error, Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/RangeIntArrayEncoder";

/// The width, then the shift.
const HEADER_LEN: usize = 5;

/// Packs `values` in as many bits as their range has, and at least one.
///
/// The spec's ⌈log2(max − min)⌉ is a bit short when the range is a power of two. The values are
/// widened further where the padding would otherwise read as one more of them.
pub fn encode(values: &[i32]) -> Result<Vec<u8>> {
    let (shift, width) = shift_and_width(values);
    let mut out = packed::buffer(values.len(), width)?;
    out.push(width as u8);
    out.extend(shift.to_be_bytes());
    let shifted = values.iter().map(|value| value.wrapping_add(shift) as u32);
    let mut bits = BitWriter::new(&mut out);
    bits.pack(width, shifted.map(u64::from));
    bits.finish();
    Ok(out)
}

/// Reads what [`encode`] wrote.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<i32>> {
    Algorithm::RangeInt.run(bytes, limits, read)
}

/// The length of what [`encode`] writes.
#[cfg(feature = "document")]
pub(crate) fn encoded_len(values: &[i32]) -> usize {
    HEADER_LEN + packed::len(values.len(), shift_and_width(values).1) as usize
}

fn shift_and_width(values: &[i32]) -> (i32, u32) {
    let min = values.iter().copied().min().unwrap_or(0);
    let max = values.iter().copied().max().unwrap_or(0);
    let width = max.abs_diff(min).max(1).ilog2() + 1;
    (
        min.wrapping_neg(),
        packed::countable_width(0, values.len(), width),
    )
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<i32>> {
    let ([width, shift @ ..], rest) = stream::split_header::<HEADER_LEN>(bytes)?;
    let (width, shift) = (u32::from(width), i32::from_be_bytes(shift));
    if width > i32::BITS {
        return Err(Error::invalid(format!(
            "an integer cannot take {width} bits"
        )));
    }
    let mut bits = BitReader::new(rest);
    let count = packed::count(&bits, width)?;
    packed::unpack(&mut bits, width, count, budget, |shifted| {
        (shifted as i32).wrapping_sub(shift)
    })
}
