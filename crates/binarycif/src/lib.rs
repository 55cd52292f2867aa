#![doc = include_str!("../README.md")]

mod array;
mod assign;
mod binary;
mod cast;
mod cells;
mod choose;
mod codec;
mod column;
mod columns;
mod data_type;
mod decimals;
mod detach;
mod diff;
mod digest;
mod edit;
mod encoded;
pub mod encoding;
mod error;
mod file;
mod format;
mod frames;
mod interner;
mod item_type;
mod kin;
mod loops;
mod mask;
mod names;
mod number;
mod odd;
mod opened;
mod options;
mod rows;
mod selection;
mod shared;
mod spellings;
mod stream;
mod strings;
mod tag;
mod text;
mod threads;
mod typing;
mod wide;

pub use array::{Array, Values};
// For our own tests, and no stable API.
pub use codec::{check, decode, decode_owned, decode_with, encode, encode_with, write};
pub use column::Column;
pub use decimals::{Decimals, Rounding};
pub use deltapack_core::Place;
pub use diff::{Difference, diff};
pub use error::{Error, ErrorKind, Result};
pub use file::{Block, Category, File, Totals};
pub use format::{Format, sniff};
pub use item_type::ItemType;
pub use mask::Mask;
#[doc(hidden)]
pub use {assign::Gaps, codec::decode_without_shortcuts};
// For our own front ends, and no stable API.
#[doc(hidden)]
pub use names::{NameIndex, NameOf, plain_names};
pub use options::{Dialect, DiffOptions, Gzip, Limits, Numbers, ReadOptions, WriteOptions};
pub use rows::{Cell, Row, Rows};
pub use selection::Selection;
pub use stream::{Blocks, Writer};
pub use strings::Strings;
