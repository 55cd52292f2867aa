#![doc = include_str!("../README.md")]

mod array;
mod binary;
mod cells;
mod choose;
mod codec;
mod column;
mod data_type;
mod diff;
pub mod encoding;
mod error;
mod file;
mod format;
mod mask;
mod number;
mod options;
mod strings;
mod tag;
mod text;
mod threads;

pub use array::{Array, Values};
pub use codec::{decode, decode_with, encode, encode_with, write};
pub use column::Column;
pub use deltapack_core::Place;
pub use diff::{Difference, diff};
pub use error::{Error, ErrorKind, Result};
pub use file::{Block, Category, File};
pub use format::{Format, sniff};
pub use mask::Mask;
pub use options::{DiffOptions, Gzip, Limits, Numbers, ReadOptions, WriteOptions};
pub use strings::Strings;
