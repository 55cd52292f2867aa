//! Stepping over a primary order (MS-RDPEGDI 2.2.2.2.1.1.2).
//!
//! Most orders are a few bytes long, so a branch for each byte would take most of the time. The
//! header is read in words, as if zeros followed the input, and the end is checked once.

use core::hint::select_unpredictable;

use super::layout::Layout;
use crate::error::{Error, ErrorKind, Result};
use crate::order::header::{
    ABSOLUTE_SIDE, CLIPPED, DELTA_COORDINATES, RELATIVE_SIDE, SAME_BOUNDS, TYPE_CHANGE,
    ZERO_BYTES_SHIFT,
};
use crate::order::{Bounds, SharedState};

/// The type that the order at the start of `bytes` names or inherits, and the offset of its
/// field flags.
#[inline(always)]
pub(super) fn type_of(bytes: &[u8], control: u8, shared: &SharedState) -> (u8, usize) {
    match control & TYPE_CHANGE {
        0 => (shared.order_type, 1),
        _ => (named_type(bytes), 2),
    }
}

/// Six orders in seven keep their type. Being cold keeps that test a branch, so that the processor
/// can fetch the last type's layout before the order's first byte has arrived.
#[cold]
#[inline]
fn named_type(bytes: &[u8]) -> u8 {
    bytes.get(1).copied().unwrap_or(0)
}

/// The length and bounds of the order at the start of `bytes`. `shared` changes only if the order
/// is whole.
#[inline(always)]
pub(super) fn skip(
    bytes: &[u8],
    control: u8,
    code: u8,
    layout: &Layout,
    flags_at: usize,
    shared: &mut SharedState,
) -> Result<(usize, Option<Bounds>)> {
    let sent = layout.sent_flags[usize::from(control >> ZERO_BYTES_SHIFT)];
    let head = peek(bytes, flags_at);
    let flags = head as u32;
    let mut len = flags_at + usize::from(sent.len);

    let bounds_at = len;
    let new_bounds = control & (CLIPPED | SAME_BOUNDS) == CLIPPED;
    let side_flags = (head >> (8 * sent.len)) as u8;
    if new_bounds {
        len += 1 + usize::from(SIDE_ENDS[usize::from(side_flags)][3]);
    }
    len += layout.fixed_len(flags, sent.mask, control & DELTA_COORDINATES != 0);
    if flags & sent.mask & layout.data_flag != 0 {
        let size = peek(bytes, len) & !(u64::MAX << (8 * layout.data_size_len));
        len += usize::from(layout.data_size_len) + size as usize;
    }
    if len > bytes.len() {
        return Err(Error::new(ErrorKind::Truncated, "order").at(0));
    }

    shared.order_type = code;
    if new_bounds {
        shared.bounds = moved(shared.bounds, side_flags, peek(bytes, bounds_at + 1));
    }
    Ok((len, (control & CLIPPED != 0).then_some(shared.bounds)))
}

/// For each byte of the bounds' flags, the offset after each of the four sides.
static SIDE_ENDS: [[u8; 4]; 256] = {
    let mut ends = [[0; 4]; 256];
    let mut index = 0;
    while index < 256 * 4 {
        let (flags, side) = (index / 4, index % 4);
        let own = (flags >> side) as u8;
        let len = if own & RELATIVE_SIDE != 0 {
            1
        } else {
            2 * (own & ABSOLUTE_SIDE)
        };
        ends[flags][side] = len + if side == 0 { 0 } else { ends[flags][side - 1] };
        index += 1;
    }
    ends
};

/// `bounds` with the sides that `flags` announces, whose bytes start `word`.
#[inline(always)]
fn moved(bounds: Bounds, flags: u8, word: u64) -> Bounds {
    let mut sides: [i16; 4] = bounds.into();
    let mut next = word;
    for (index, (side, end)) in sides
        .iter_mut()
        .zip(SIDE_ENDS[usize::from(flags)])
        .enumerate()
    {
        let stepped = side.wrapping_add((next as i8).into());
        let set = select_unpredictable(flags >> index & ABSOLUTE_SIDE != 0, next as i16, *side);
        *side = select_unpredictable(flags >> index & RELATIVE_SIDE != 0, stepped, set);
        next = word.wrapping_shr(8 * u32::from(end));
    }
    sides.into()
}

/// The eight bytes at `offset`, little-endian, with zeros for any past the end.
#[inline(always)]
fn peek(bytes: &[u8], offset: usize) -> u64 {
    match bytes.get(offset..offset + 8).and_then(<[u8]>::first_chunk) {
        Some(&word) => u64::from_le_bytes(word),
        None => peek_at_end(bytes, offset),
    }
}

#[cold]
fn peek_at_end(bytes: &[u8], offset: usize) -> u64 {
    let rest = bytes.get(offset..).unwrap_or_default();
    rest.iter()
        .rfold(0, |word, &byte| word << 8 | u64::from(byte))
}
