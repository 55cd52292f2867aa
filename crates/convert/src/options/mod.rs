//! Settings. A field that is `None` leaves the choice to the format crate.

mod cif;
mod common;
mod voxel;
mod x3d;

pub use cif::{CifReading, CifWriting, Numbers};
pub use common::{DiffOptions, Limits, ReadOptions, WriteOptions};
pub use voxel::{BinvoxOrder, Bounds, Hidden, PlyEncoding, VoxelReading, VoxelWriting};
pub use x3d::{Dialect, X3dWriting};
