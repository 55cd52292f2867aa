//! Stepping over a secondary order (MS-RDPEGDI 2.2.2.2.1.2.1.1).

use nom::number::complete::{le_i16, u8 as byte};

use crate::error::Result;
use crate::order::wire::Reader;

/// `orderLength` is this much less than the order's length, so a short order's is negative.
const LENGTH_BIAS: i32 = 13;
const HEADER_LEN: usize = 6;

pub(super) fn name(code: u8) -> Option<&'static str> {
    Some(match code {
        0x00 => "cache_bitmap",
        0x01 => "cache_color_table",
        0x02 => "cache_bitmap_compressed",
        0x03 => "cache_glyph",
        0x04 => "cache_bitmap_v2",
        0x05 => "cache_bitmap_v2_compressed",
        0x07 => "cache_brush",
        0x08 => "cache_bitmap_v3",
        _ => return None,
    })
}

/// The type and length of the order at the start of `bytes`. It states its length, so any type
/// will do.
#[inline(always)]
pub(super) fn skip(bytes: &[u8]) -> Result<(u8, usize)> {
    if let [_, low, high, _, _, code, ..] = *bytes {
        let len = (i32::from(i16::from_le_bytes([low, high])) + LENGTH_BIAS) as usize;
        if (HEADER_LEN..=bytes.len()).contains(&len) {
            return Ok((code, len));
        }
    }
    skip_field_by_field(bytes)
}

/// The same, with an error that names the field.
#[cold]
fn skip_field_by_field(bytes: &[u8]) -> Result<(u8, usize)> {
    let mut input = Reader::new(bytes);
    input.skip("controlFlags", 1)?;
    let stated = input.read("orderLength", le_i16)?;
    input.skip("extraFlags", 2)?;
    let code = input.read("orderType", byte)?;
    input.skip_to(i32::from(stated) + LENGTH_BIAS)?;
    Ok((code, input.offset()))
}
