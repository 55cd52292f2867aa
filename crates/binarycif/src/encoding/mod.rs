//! The seven encodings, each on its own, and chains of them.
//!
//! ```
//! use binarycif::encoding::{Data, Step, run_length};
//!
//! assert_eq!(run_length::encode(&[7, 7, 7, 8])?, [7, 3, 8, 1]);
//!
//! let ids = vec![1, 2, 3, 4];
//! let data = Data::encode(ids.clone(), &[Step::Delta, Step::RunLength, Step::IntegerPacking])?;
//! assert_eq!(data.bytes(), [0, 1, 1, 3]);
//! assert_eq!(data.decode()?, ids.into());
//! # Ok::<(), binarycif::Error>(())
//! ```

pub mod byte_array;
mod chain;
mod data;
pub mod delta;
pub mod fixed_point;
pub mod integer_packing;
pub mod interval_quantization;
pub mod run_length;
pub mod string_array;
mod undo;

pub(crate) use chain::IntegerChain;
pub use chain::Step;
pub use data::{Data, Encoding};
pub(crate) use undo::Request;

pub use crate::data_type::DataType;
