//! Settings. A field that is `None` leaves the choice to the format crate.
//!
//! A front end finds them by name, in one table: see [`Settings`].

mod by_name;
mod cif;
mod common;
mod deprecated;
pub mod parse;
mod setting;
mod table;
mod value;
mod voxel;
mod x3d;

pub use cif::{CifReading, CifWriting, Decimals, Numbers};
pub use common::{DiffOptions, Limits, ReadOptions, Settings, Task, WriteOptions};
#[allow(deprecated)]
pub use deprecated::respell_flags;
pub use setting::{Setting, Stage};
pub use value::{Kind, Value, american, camel_case};
pub use voxel::{
    BinvoxOrder, Bounds, Hidden, Npy, PlyEncoding, Region, VoxelReading, VoxelWriting,
};
pub use x3d::{Dialect, X3dWriting};

pub use crate::wording::FlagValue;
