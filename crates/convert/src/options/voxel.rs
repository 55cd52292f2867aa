//! The settings that only voxel models take.

use deltapack_core::builders;
pub use flvc::Bounds;

/// How to read a voxel model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VoxelReading {}

impl VoxelReading {
    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 0] {
        []
    }
}

/// How to write a voxel model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VoxelWriting {
    /// Where FLVC's tree lies.
    pub bounds: Option<Bounds>,
}

impl VoxelWriting {
    builders! {
        with_bounds => bounds: Some(Bounds),
    }

    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 1] {
        [("--bounds", self.bounds.is_some())]
    }
}
