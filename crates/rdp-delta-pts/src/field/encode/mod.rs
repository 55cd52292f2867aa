//! The canonical encoder: the shortest form of each delta, and unused zero bits clear.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod portable;

use self::portable::{encode_steps, measure, steps};
use crate::error::Result;
use crate::point::{Delta, Point};

/// The exact size of the field that [`encode_into`] writes for `points` after `base`.
///
/// # Errors
///
/// [`StepOutOfRange`](crate::ErrorKind::StepOutOfRange), as from [`encode_into`].
pub fn encoded_len(base: Point, points: &[Point]) -> Result<usize> {
    measure(steps(base, points))
}

/// Writes the field for `points` after `base` to the start of `out`, and returns its size.
///
/// Nothing else in `out` changes, and after an error nothing at all.
///
/// # Errors
///
/// [`StepOutOfRange`](crate::ErrorKind::StepOutOfRange) if a point is too far from the one before it,
/// or the first from `base`. [`BufferTooSmall`](crate::ErrorKind::BufferTooSmall) if the field does
/// not fit in `out`; [`max_encoded_len`](crate::max_encoded_len) bytes always do.
pub fn encode_into(base: Point, points: &[Point], out: &mut [u8]) -> Result<usize> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(len) = avx2::encode(base, points, out) {
        return Ok(len);
    }
    encode_steps(steps(base, points), out)
}

/// Like [`encode_into`], from the steps themselves.
///
/// # Errors
///
/// Those of [`encode_into`]: a [`Delta`] has 16 bits for each axis, and the field only 15.
pub fn encode_deltas_into(deltas: &[Delta], out: &mut [u8]) -> Result<usize> {
    encode_steps(
        deltas
            .iter()
            .map(|delta| [delta.dx.into(), delta.dy.into()]),
        out,
    )
}
