//! Stepping over an alternate secondary order (MS-RDPEGDI 2.2.2.2.1.3).

use nom::number::complete::{le_u16, u8 as byte};

use crate::error::{Error, ErrorKind, Result};
use crate::order::wire::Reader;

/// What follows an order's first byte.
#[derive(Clone, Copy)]
enum Body {
    /// This many bytes.
    Fixed(usize),
    /// `before` bytes, a 16-bit size, `after` bytes, and data of that size.
    Data { before: usize, after: usize },
    /// Flags, width and height, and perhaps a list of bitmaps to delete.
    OffscreenBitmap,
    /// As `Data`, but its flags say how much comes before the size.
    StreamBitmapFirst,
    /// The 16-bit size of the whole order, and the rest (MS-RDPERP 2.2.1).
    Window,
}

const fn data(before: usize, after: usize) -> Body {
    Body::Data { before, after }
}

/// Each type's name and body, by its code.
const TYPES: [(&str, Body); 14] = [
    ("switch_surface", Body::Fixed(2)),
    ("create_offscreen_bitmap", Body::OffscreenBitmap),
    ("stream_bitmap_first", Body::StreamBitmapFirst),
    ("stream_bitmap_next", data(3, 0)),
    // FreeRDP leaves out the width and height, which the specification and its dump both have.
    ("create_nine_grid_bitmap", Body::Fixed(23)),
    ("gdiplus_first", data(1, 8)),
    ("gdiplus_next", data(1, 0)),
    ("gdiplus_end", data(1, 8)),
    ("gdiplus_cache_first", data(5, 4)),
    ("gdiplus_cache_next", data(5, 0)),
    ("gdiplus_cache_end", data(5, 4)),
    ("window", Body::Window),
    // MS-RDPEDC 2.2: each of its orders has an operation and then a size.
    ("desktop_composition", data(1, 0)),
    ("frame_marker", Body::Fixed(4)),
];

const HAS_DELETE_LIST: u16 = 0x8000;
/// `STREAM_BITMAP_REV2`: the whole bitmap's size has four bytes, not two.
const LONG_BITMAP_SIZE: u8 = 0x04;

pub(super) fn name(code: u8) -> Option<&'static str> {
    TYPES.get(usize::from(code)).map(|&(name, _)| name)
}

/// Reads from after the `control` flags to the order's end, and returns its type.
#[inline(always)]
pub(super) fn skip(input: &mut Reader<'_>, control: u8) -> Result<u8> {
    let code = control >> 2;
    let Some(&(_, body)) = TYPES.get(usize::from(code)) else {
        return Err(Error::new(ErrorKind::UnknownAlternate { code }, "order").at(0));
    };
    match body {
        Body::Fixed(len) => input.skip("fields", len)?,
        Body::Data { before, after } => skip_data(input, before, after)?,
        Body::OffscreenBitmap => {
            let flags = input.read("flags", le_u16)?;
            input.skip("fields", 4)?;
            if flags & HAS_DELETE_LIST != 0 {
                let count = input.read("cIndices", le_u16)?;
                input.skip("indices", 2 * usize::from(count))?;
            }
        }
        Body::StreamBitmapFirst => {
            let flags = input.read("BitmapFlags", byte)?;
            let size_len = if flags & LONG_BITMAP_SIZE == 0 { 2 } else { 4 };
            // The depth, type, width and height come first.
            skip_data(input, 7 + size_len, 0)?;
        }
        Body::Window => {
            let length = input.read("OrderSize", le_u16)?;
            input.skip("FieldsPresentFlags", 4)?;
            input.skip_to(length.into())?;
        }
    }
    Ok(code)
}

#[inline(always)]
fn skip_data(input: &mut Reader<'_>, before: usize, after: usize) -> Result<()> {
    input.skip("fields", before)?;
    let size = input.read("size", le_u16)?;
    input.skip("fields", after)?;
    input.skip("data", size.into())
}
