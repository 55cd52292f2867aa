//! The flags that only voxel models take.

use clap::{Args, ValueEnum};
use deltapack_convert::options::{self, VoxelReading, VoxelWriting};

#[derive(Args)]
#[group(id = "voxel-reading")]
pub(super) struct Reading {}

impl Reading {
    pub(super) fn options(&self) -> VoxelReading {
        VoxelReading::default()
    }
}

#[derive(Args)]
#[group(id = "voxel-writing")]
pub(super) struct Writing {
    /// FLVC: fit the tree to the model, or use the reference encoder's cube [default: tight]
    #[arg(long)]
    bounds: Option<Bounds>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Bounds {
    Tight,
    #[value(alias = "centered")]
    Centred,
}

impl Writing {
    pub(super) fn options(&self) -> VoxelWriting {
        VoxelWriting::default().with_bounds(self.bounds.map(|bounds| match bounds {
            Bounds::Tight => options::Bounds::Tight,
            Bounds::Centred => options::Bounds::Centred,
        }))
    }
}
