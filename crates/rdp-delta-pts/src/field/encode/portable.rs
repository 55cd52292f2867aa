//! The encoder for any processor, which also finds every error.

use crate::error::{Error, ErrorKind, Result};
use crate::field::sizes::{LONG, zero_bits_len};
use crate::point::{Delta, Point};

/// Steps along x and y that may not fit a [`Delta`].
pub(super) trait Steps: ExactSizeIterator<Item = [i64; 2]> + Clone {}
impl<T: ExactSizeIterator<Item = [i64; 2]> + Clone> Steps for T {}

pub(super) fn steps(base: Point, points: &[Point]) -> impl Steps {
    let mut last = base;
    points.iter().map(move |&to| {
        let from = core::mem::replace(&mut last, to);
        [
            i64::from(to.x) - i64::from(from.x),
            i64::from(to.y) - i64::from(from.y),
        ]
    })
}

fn fits(step: i64) -> bool {
    (Delta::MIN.into()..=Delta::MAX.into()).contains(&step)
}

fn is_long(step: i64) -> bool {
    !(-64..64).contains(&step)
}

fn step_len(step: i64) -> usize {
    usize::from(step != 0) + usize::from(is_long(step))
}

pub(super) fn measure(steps: impl Steps) -> Result<usize> {
    let mut len = zero_bits_len(steps.len());
    for (index, [dx, dy]) in steps.enumerate() {
        if !(fits(dx) && fits(dy)) {
            return Err(Error::in_point(ErrorKind::StepOutOfRange { dx, dy }, index));
        }
        len += step_len(dx) + step_len(dy);
    }
    Ok(len)
}

pub(super) fn encode_steps(steps: impl Steps, out: &mut [u8]) -> Result<usize> {
    let needed = measure(steps.clone())?;
    let Some(out) = out.get_mut(..needed) else {
        return Err(too_small(steps, needed, out.len()));
    };
    let (zero_bits, deltas) = out.split_at_mut(zero_bits_len(steps.len()));
    let (mut position, mut zeros) = (0, 0_u8);
    for (index, [dx, dy]) in steps.enumerate() {
        zeros = zeros << 2 | u8::from(dx == 0) << 1 | u8::from(dy == 0);
        zero_bits[index / 4] = zeros << (6 - index % 4 * 2);
        // Both bytes are always stored, so nothing branches on the data; the next delta overwrites
        // what this one does not need.
        for step in [dx, dy] {
            let long = step as u16 | u16::from(LONG) << 8;
            let short = (step as u16 & 0x7f) << 8;
            let bytes = core::hint::select_unpredictable(is_long(step), long, short).to_be_bytes();
            match &mut deltas[position..] {
                [high, low, ..] => [*high, *low] = bytes,
                [only] => *only = bytes[0],
                [] => {}
            }
            position += step_len(step);
        }
    }
    Ok(needed)
}

#[cold]
fn too_small(mut steps: impl Steps, needed: usize, available: usize) -> Error {
    let mut end = zero_bits_len(steps.len());
    let first_cut = steps.position(|[dx, dy]| {
        end += step_len(dx) + step_len(dy);
        end > available
    });
    Error::in_point(
        ErrorKind::BufferTooSmall { needed, available },
        first_cut.unwrap_or(0),
    )
}
