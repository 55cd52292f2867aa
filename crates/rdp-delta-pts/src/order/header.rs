//! The header that all primary orders share (MS-RDPEGDI 2.2.2.2.1.1.2).

use nom::bytes::complete::take;
use nom::number::complete::u8 as byte;

use super::style::OrderType;
use super::wire::{Reader, Writer, small_step};
use crate::error::{Error, ErrorKind, Result};

pub(crate) const STANDARD: u8 = 0x01;
pub(crate) const SECONDARY: u8 = 0x02;
pub(crate) const CLIPPED: u8 = 0x04;
pub(crate) const TYPE_CHANGE: u8 = 0x08;
pub(crate) const DELTA_COORDINATES: u8 = 0x10;
pub(crate) const SAME_BOUNDS: u8 = 0x20;
/// The top two control bits count the trailing zero bytes left out of the field flags.
pub(crate) const ZERO_BYTES_SHIFT: u32 = 6;

/// The flags of the left side; those of top, right and bottom follow.
pub(crate) const ABSOLUTE_SIDE: u8 = 0x01;
pub(crate) const RELATIVE_SIDE: u8 = 0x10;

const PAT_BLT: u8 = 0x01;

/// A clipping rectangle. All four sides belong to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The least x.
    pub left: i16,
    /// The least y.
    pub top: i16,
    /// The greatest x.
    pub right: i16,
    /// The greatest y.
    pub bottom: i16,
}

/// From left, top, right and bottom.
impl From<[i16; 4]> for Bounds {
    fn from([left, top, right, bottom]: [i16; 4]) -> Self {
        Self {
            left,
            top,
            right,
            bottom,
        }
    }
}

impl From<Bounds> for [i16; 4] {
    fn from(bounds: Bounds) -> Self {
        [bounds.left, bounds.top, bounds.right, bounds.bottom]
    }
}

/// The state that primary orders of every type share.
///
/// A stack that handles the other types itself keeps this up to date after each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SharedState {
    /// The last order's type; at first PatBlt, `0x01`.
    pub order_type: u8,
    /// The last bounds sent.
    pub bounds: Bounds,
}

impl Default for SharedState {
    fn default() -> Self {
        Self {
            order_type: PAT_BLT,
            bounds: Bounds::default(),
        }
    }
}

/// What an order's header says, for a stack that reads or writes headers itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The order's type, named or inherited.
    pub order_type: OrderType,
    /// Bit *k* is set if field *k* + 1 is in the body. Bits past the last field are ignored.
    pub field_flags: u32,
    /// Whether the start is sent as one-byte steps (`TS_DELTA_COORDINATES`).
    pub delta_coordinates: bool,
    /// The rectangle that the order is clipped to, if it is.
    pub bounds: Option<Bounds>,
}

impl SharedState {
    pub(super) fn advance(&mut self, header: &Header) {
        self.order_type = header.order_type as u8;
        self.bounds = header.bounds.unwrap_or(self.bounds);
    }
}

impl Header {
    pub(super) fn read(input: &mut Reader<'_>, shared: &SharedState) -> Result<Self> {
        let control = input.read("controlFlags", byte)?;
        if control & (STANDARD | SECONDARY) != STANDARD {
            let kind = ErrorKind::NotPrimary {
                control_flags: control,
            };
            return Err(Error::new(kind, "order").at(0));
        }
        let number = match control & TYPE_CHANGE {
            0 => shared.order_type,
            _ => input.read("orderType", byte)?,
        };
        let unsupported = ErrorKind::UnsupportedType { order_type: number };
        let order_type =
            OrderType::from_number(number).ok_or(Error::new(unsupported, "order").at(0))?;

        let left_out = usize::from(control >> ZERO_BYTES_SHIFT);
        let flag_bytes = input.read(
            "fieldFlags",
            take(order_type.field_flags_len().saturating_sub(left_out)),
        )?;
        let field_flags = flag_bytes
            .iter()
            .rfold(0, |flags, &byte| flags << 8 | u32::from(byte));

        let bounds = match (control & CLIPPED, control & SAME_BOUNDS) {
            (0, _) => None,
            (_, 0) => Some(read_bounds(input, shared.bounds)?),
            _ => Some(shared.bounds),
        };
        let delta_coordinates = control & DELTA_COORDINATES != 0;
        Ok(Self {
            order_type,
            field_flags,
            delta_coordinates,
            bounds,
        })
    }

    pub(super) fn write(&self, shared: &SharedState, out: &mut Writer) {
        let new_type = self.order_type as u8 != shared.order_type;
        let flags_len = 4 - self.field_flags.leading_zeros() as usize / 8;
        let left_out = (self.order_type.field_flags_len() - flags_len) as u8;
        let flag = |flag: u8, set: bool| if set { flag } else { 0 };
        out.put(&[STANDARD
            | flag(CLIPPED, self.bounds.is_some())
            | flag(TYPE_CHANGE, new_type)
            | flag(DELTA_COORDINATES, self.delta_coordinates)
            | flag(SAME_BOUNDS, self.bounds == Some(shared.bounds))
            | left_out << ZERO_BYTES_SHIFT]);
        if new_type {
            out.put(&[self.order_type as u8]);
        }
        out.put(&self.field_flags.to_le_bytes()[..flags_len]);
        if let Some(bounds) = self.bounds.filter(|&bounds| bounds != shared.bounds) {
            write_bounds(shared.bounds.into(), bounds.into(), out);
        }
    }
}

fn read_bounds(input: &mut Reader<'_>, last: Bounds) -> Result<Bounds> {
    let flags = input.read("bounds", byte)?;
    let mut sides: [i16; 4] = last.into();
    for (index, side) in sides.iter_mut().enumerate() {
        // With both flags set, the specification has the relative form win.
        if flags >> index & (ABSOLUTE_SIDE | RELATIVE_SIDE) != 0 {
            *side = input.coordinate("bounds", *side, flags >> index & RELATIVE_SIDE != 0)?;
        }
    }
    Ok(sides.into())
}

fn write_bounds(last: [i16; 4], sides: [i16; 4], out: &mut Writer) {
    let changed = (0..4).filter(|&index| sides[index] != last[index]);
    let relative = |index: usize| small_step(last[index], sides[index]).is_some();
    let flag = |index| if relative(index) { RELATIVE_SIDE } else { ABSOLUTE_SIDE } << index;
    out.put(&[changed.clone().map(flag).sum()]);
    for index in changed {
        out.coordinate(last[index], sides[index], relative(index));
    }
}
