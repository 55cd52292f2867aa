//! DELTA_PTS_FIELD (MS-RDPEGDI 2.2.2.2.1.1.1.4): two zero bits for each point, then the deltas.

// Kernels and firmware turn SSE2 off: there the vector registers are not ours to use.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpu;
mod decode;
mod encode;
mod view;

pub use decode::decode_into;
pub use encode::{encode_deltas_into, encode_into, encoded_len, max_encoded_len};
pub use view::{Deltas, Field, Points};

use crate::{Delta, Point};

/// Set in the first byte of a two-byte delta.
const LONG: u8 = 0x80;

const fn zero_bits_len(count: usize) -> usize {
    count.div_ceil(4)
}

/// Whether no `count` steps from `base` can leave 32 bits.
fn cannot_overflow(base: Point, count: usize) -> bool {
    let farthest = base.x.unsigned_abs().max(base.y.unsigned_abs());
    let room = i32::MAX.unsigned_abs().saturating_sub(farthest);
    count <= (room / u32::from(Delta::MIN.unsigned_abs())) as usize
}
