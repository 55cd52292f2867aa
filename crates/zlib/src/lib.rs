#![doc = include_str!("../README.md")]

mod container;
mod deflate;
mod inflate;
mod png;
mod sink;

pub use container::{Container, is_gzip, is_zlib};
pub use deflate::{Options, Strategy, Writer, compress, compress_into};
pub use deltapack_core::{Budget, Error, ErrorKind, Place, Result, message, parallel, text};
pub use inflate::{Reader, decompress, gunzip_if_needed};
pub use png::write_png;
pub use sink::Sink;
