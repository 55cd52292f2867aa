#![doc = include_str!("../README.md")]
#![no_std]

mod error;
mod field;
pub mod order;
mod point;
pub mod update;

pub use error::{Error, ErrorKind, Result};
pub use field::{
    Deltas, Field, Points, decode_into, encode_deltas_into, encode_into, encoded_len,
    max_encoded_len,
};
pub use point::{Delta, Point};
