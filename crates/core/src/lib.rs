#![doc = include_str!("../README.md")]

mod budget;
mod builders;
mod define_error;
mod error;
mod lease;
pub mod memory;
pub mod message;
pub mod parallel;
mod place;
#[cfg(feature = "parallel")]
mod pool;
pub mod sort;
pub mod text;

pub use budget::Budget;
pub use error::{Error, ErrorKind, Result};
pub use lease::Lease;
pub use place::Place;
