//! The other voxel formats, and conversion between any two.
//!
//! No reader or writer swaps axes. Every format but FLVC is read as [`Schema::color`](crate::Schema::color).
//!
//! ```
//! use flvc::models::{self, Reader};
//! use flvc::Format;
//!
//! let qef = "Qubicle Exchange Format\nVersion 0.2\nwww.minddesk.com\n2 2 2\n1\n1 0 0\n1 1 0 0 126\n";
//! let mut file = Vec::new();
//! let reader = Reader::new(qef.as_bytes(), Format::Qef, &Default::default())?;
//! reader.convert(Format::Flvc, &mut file, &Default::default())?;
//! assert_eq!(models::decode(&file, Format::Flvc)?.volume.positions(), [[1, 1, 0]]);
//! # Ok::<(), flvc::Error>(())
//! ```

mod binvox;
mod csv;
mod cub;
mod cursor;
mod emitter;
mod palette;
mod qb;
mod qef;
mod reader;
mod vl32;
mod vox;
mod warning;
mod writer;

pub use reader::{Model, Reader, Summary, decode, decode_with};
pub use warning::Warning;
pub use writer::write;
