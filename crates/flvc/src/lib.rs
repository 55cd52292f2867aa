#![doc = include_str!("../README.md")]

mod color;
mod column;
mod decode;
mod diff;
mod encode;
pub mod encoding;
mod error;
mod fill;
mod format;
mod grid;
mod group;
mod gzip;
#[cfg(feature = "models")]
pub mod models;
mod options;
mod quota;
mod region;
mod repeats;
mod scalar;
mod schema;
#[cfg(feature = "models")]
mod sink;
mod view;
mod visit;
mod volume;

pub use color::{Color, Voxel};
pub use decode::{Decoder, Totals, check, decode, decode_volume, decode_with, read_grid};
pub use deltapack_core::Place;
pub use diff::{Diff, DiffOptions, Difference, diff};
pub use encode::{Encoder, encode, encode_volume, encode_with, write_grid};
pub use encoding::container::Header;
pub use error::{Error, ErrorKind, Remedy, Result};
pub use format::{Format, sniff};
pub use grid::{Grid, GridView};
pub use gzip::is_gzipped;
pub use options::{
    BinvoxOrder, Bounds, Gzip, Hidden, Limits, Npy, PlyEncoding, ReadOptions, WriteOptions,
};
pub use region::Region;
pub use scalar::{Scalar, Type};
pub use schema::{Attribute, Schema};
pub use view::AttributeView;
pub use volume::Volume;
