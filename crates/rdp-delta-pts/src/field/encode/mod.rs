//! The canonical encoder: the shortest form of each delta, and unused zero bits clear.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;

use super::{LONG, zero_bits_len};
use crate::{Delta, Error, ErrorKind, Point, Result};

/// The most bytes that a field of `count` points can take.
pub const fn max_encoded_len(count: usize) -> usize {
    zero_bits_len(count).saturating_add(count.saturating_mul(4))
}

/// The exact size of the field that [`encode_into`] writes for `points` after `base`.
pub fn encoded_len(base: Point, points: &[Point]) -> Result<usize> {
    measure(steps(base, points))
}

/// Writes the field for `points` after `base` to the start of `out`, and returns its size.
///
/// Nothing else in `out` changes, and after an error nothing at all.
pub fn encode_into(base: Point, points: &[Point], out: &mut [u8]) -> Result<usize> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(len) = avx2::encode(base, points, out) {
        return Ok(len);
    }
    encode_steps(steps(base, points), out)
}

/// Like [`encode_into`], from the steps themselves.
pub fn encode_deltas_into(deltas: &[Delta], out: &mut [u8]) -> Result<usize> {
    encode_steps(
        deltas
            .iter()
            .map(|delta| [delta.dx.into(), delta.dy.into()]),
        out,
    )
}

/// Steps along x and y that may not fit a [`Delta`].
trait Steps: ExactSizeIterator<Item = [i64; 2]> + Clone {}
impl<T: ExactSizeIterator<Item = [i64; 2]> + Clone> Steps for T {}

fn steps(base: Point, points: &[Point]) -> impl Steps {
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

fn measure(steps: impl Steps) -> Result<usize> {
    let mut len = zero_bits_len(steps.len());
    for (index, [dx, dy]) in steps.enumerate() {
        if !(fits(dx) && fits(dy)) {
            return Err(Error::in_point(ErrorKind::StepOutOfRange { dx, dy }, index));
        }
        len += step_len(dx) + step_len(dy);
    }
    Ok(len)
}

fn encode_steps(steps: impl Steps, out: &mut [u8]) -> Result<usize> {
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
