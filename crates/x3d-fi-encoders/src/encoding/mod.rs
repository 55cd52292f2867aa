//! The array encoders of ISO/IEC 19776-3, clause 5, and the Fast Infoset algorithms beneath them.
//!
//! Each works on the octets of one field value. A `level` is zlib's, from 0 to 9.
//!
//! ```
//! use x3d_fi_encoders::Limits;
//! use x3d_fi_encoders::encoding::delta_zlib_int::{self, Layout};
//!
//! let faces = [0, 1, 2, -1, 3, 4, 5, -1, 6, 9, 8, -1];
//! let octets = delta_zlib_int::encode(&faces, 4, Layout::Deployed, 6)?;
//! assert_eq!(delta_zlib_int::decode(&octets, &Limits::default())?, faces);
//! # Ok::<(), x3d_fi_encoders::Error>(())
//! ```

mod algorithm;
pub mod built_in;
pub mod delta_zlib_int;
mod dispatch;
pub(crate) mod float;
mod header;
mod packed;
pub mod quantized_double;
pub mod quantized_float;
pub mod quantized_zlib_double;
pub mod quantized_zlib_float;
pub(crate) mod quantizer;
pub mod range_int;
pub(crate) mod sink;
mod stream;
pub mod zlib_double;
pub mod zlib_float;

pub use algorithm::Algorithm;
pub use quantizer::Widths;
