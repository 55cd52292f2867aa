#![doc = include_str!("../README.md")]

mod budget;
mod container;
mod deflate;
mod error;
mod inflate;
pub mod message;
pub mod parallel;
mod place;
pub mod text;

pub use budget::Budget;
pub use container::{Container, is_gzip, is_zlib};
pub use deflate::{Options, Strategy, Writer, compress, compress_into};
pub use error::{Error, ErrorKind, Result};
pub use inflate::{Reader, decompress, gunzip_if_needed};
pub use place::Place;
