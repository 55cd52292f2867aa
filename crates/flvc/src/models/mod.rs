//! The other voxel formats, and conversion between any two.
//!
//! FLVC, PLY, CSV and `.npy` hold any attributes, and FLVC and `.npy` also dense grids. The rest are read as
//! [`Schema::color`](crate::Schema::color). Positions stay as they are stored, unless
//! [`ReadOptions`](crate::ReadOptions) ask otherwise.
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
mod dense;
mod digits;
mod emitter;
mod findings;
mod npy;
mod palette;
mod ply;
mod qb;
mod qef;
mod reader;
mod recolour;
mod reduce;
mod selection;
mod source;
mod table;
mod turn;
mod units;
mod vl32;
mod vox;
mod warning;
mod writer;

pub use reader::{Model, Reader, Summary, decode, decode_with};
pub use table::{Cloud, snap};
pub use warning::Warning;
pub use writer::{write, write_grid};
