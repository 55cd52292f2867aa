//! An input's content as the values of its format crate, and those values as a target.

pub mod cif;
pub mod voxels;
pub mod x3d;
