//! Settings. A field that is `None` leaves the choice to the format crate.

mod cif;
mod common;
pub mod parse;
mod settings;
mod voxel;
mod x3d;

pub use cif::{CifReading, CifWriting, Numbers};
pub use common::{DiffOptions, Limits, ReadOptions, WriteOptions};
pub use settings::{FlagValue, Settings, Task, respell_flags};
pub use voxel::{BinvoxOrder, Bounds, Hidden, PlyEncoding, VoxelReading, VoxelWriting};
pub use x3d::{Dialect, X3dWriting};
