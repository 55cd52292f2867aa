//! The canonical encoder: the shortest form of each delta, and unused zero bits clear.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod portable;

use self::portable::{encode_steps, measure, steps};
use crate::error::Result;
use crate::point::{Delta, Point};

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
