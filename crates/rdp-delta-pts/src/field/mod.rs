//! DELTA_PTS_FIELD (MS-RDPEGDI 2.2.2.2.1.1.1.4): two zero bits for each point, then the deltas.

// Kernels and firmware turn SSE2 off: there the vector registers are not ours to use.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod cpu;
mod decode;
mod encode;
mod sizes;
mod view;

pub use decode::decode_into;
pub use encode::{encode_deltas_into, encode_into, encoded_len};
pub use sizes::max_encoded_len;
pub use view::{Deltas, Field, Points};
