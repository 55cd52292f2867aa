//! The peer of `Decoder::orders`: a loop over every field of the table, with the same checks of the
//! input's end. It hands the three shapes to our decoder, so that only the walking differs.

use rdp_delta_pts::order::{Bounds, Decoder};
use rdp_delta_pts::update::Class;

/// What both walkers find out about an order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Found {
    pub(super) class: Class,
    pub(super) code: u8,
    pub(super) len: usize,
    pub(super) bounds: Option<Bounds>,
    pub(super) is_shape: bool,
}

/// A type's bytes of field flags, and its fields in the notation of the crate's table.
fn fields_of(code: u8) -> Option<(usize, &'static [u8])> {
    Some(match code {
        0x00 => (1, b"cccc1"),
        0x01 => (2, b"cccc13311117"),
        0x02 => (1, b"cccc1cc"),
        0x07 => (1, b"cccc2"),
        0x08 => (1, b"cccc21w"),
        0x09 => (2, b"2cccc31113"),
        0x0a => (1, b"cccc111"),
        0x0b => (1, b"4cccc1"),
        0x0d => (2, b"2cccc1cc2"),
        0x0e => (3, b"2cccc1cc33111172"),
        0x0f => (1, b"cccc11w"),
        0x10 => (2, b"cccc133111171w"),
        0x11 => (2, b"cccc1cc1w"),
        0x12 => (2, b"cccc1111w"),
        0x13 | 0x18 => (2, b"1233ccccccccccv"),
        0x19 => (1, b"cccc113"),
        0x1a => (2, b"cccc113311117"),
        0x1b => (3, b"111133222222221111722v"),
        _ => return None,
    })
}

struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl Cursor<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.position += 1;
        self.bytes.get(self.position - 1).copied()
    }

    fn word(&mut self) -> Option<u16> {
        Some(u16::from_le_bytes([self.byte()?, self.byte()?]))
    }
}

/// Passes each order of `update` to `visit`; `None` if one is malformed.
pub(super) fn walk(
    decoder: &mut Decoder,
    mut update: &[u8],
    mut visit: impl FnMut(Found),
) -> Option<()> {
    while !update.is_empty() {
        let found = order(decoder, update)?;
        update = update.get(found.len..)?;
        visit(found);
    }
    Some(())
}

#[inline(always)]
fn order(decoder: &mut Decoder, bytes: &[u8]) -> Option<Found> {
    let mut input = Cursor { bytes, position: 0 };
    let control = input.byte()?;
    let unclipped = |class, code, len| Found {
        class,
        code,
        len,
        bounds: None,
        is_shape: false,
    };
    match control & 3 {
        1 => primary(decoder, control, input),
        3 => {
            let len = usize::try_from(i32::from(input.word()? as i16) + 13).ok()?;
            (len >= 6).then_some(unclipped(Class::Secondary, *bytes.get(5)?, len))
        }
        2 => {
            // Only the types that the corpus has.
            let len = match control >> 2 {
                0 => 3,
                1 if input.word()? & 0x8000 == 0 => 7,
                1 => {
                    input.position = 7;
                    9 + 2 * usize::from(input.word()?)
                }
                13 => 5,
                _ => return None,
            };
            Some(unclipped(Class::Alternate, control >> 2, len))
        }
        _ => None,
    }
}

#[inline(always)]
fn primary(decoder: &mut Decoder, control: u8, mut input: Cursor<'_>) -> Option<Found> {
    let shared = decoder.shared_state_mut();
    let code = match control & 0x08 {
        0 => shared.order_type,
        _ => input.byte()?,
    };
    let found = |len, bounds, is_shape| Found {
        class: Class::Primary,
        code,
        len,
        bounds,
        is_shape,
    };
    if (0x14..=0x16).contains(&code) {
        let (order, len) = decoder.decode(input.bytes).ok()?;
        return Some(found(len, order.bounds, true));
    }
    shared.order_type = code;
    let (flags_len, fields) = fields_of(code)?;
    let mut flags = 0;
    for index in 0..flags_len.saturating_sub(usize::from(control >> 6)) {
        flags |= u32::from(input.byte()?) << (8 * index);
    }
    if control & 0x24 == 0x04 {
        let present = input.byte()?;
        let mut sides: [i16; 4] = shared.bounds.into();
        for (index, side) in sides.iter_mut().enumerate() {
            if present & 0x10 << index != 0 {
                *side = side.wrapping_add((input.byte()? as i8).into());
            } else if present & 1 << index != 0 {
                *side = input.word()? as i16;
            }
        }
        shared.bounds = sides.into();
    }
    let coordinate_len = if control & 0x10 == 0 { 2 } else { 1 };
    for (index, &field) in fields.iter().enumerate() {
        if flags >> index & 1 != 0 {
            let len = match field {
                b'c' => coordinate_len,
                b'v' => input.byte()?.into(),
                b'w' => input.word()?.into(),
                digit => usize::from(digit - b'0'),
            };
            input.position += len;
        }
    }
    let bounds = (control & 0x04 != 0).then_some(shared.bounds);
    Some(found(input.position, bounds, false))
}
