//! Voxel models as volumes.

use flvc::Volume;

use crate::error::Result;
use crate::family::voxel;
use crate::format::Family;
use crate::input::Input;
use crate::options::WriteOptions;
use crate::outcome::Outcome;
use crate::target::Target;

/// Reads all voxels.
pub fn read(input: Input<'_>) -> Result<Outcome<Volume>> {
    input.read_as(Family::Voxel, |input| {
        voxel::warn_of_unused_cell_size(input);
        voxel::read(input)
    })
}

/// Writes `volume`. The result has the warnings.
pub fn write(volume: &Volume, target: Target<'_>, options: &WriteOptions) -> Result<Vec<String>> {
    target.write_as(Family::Voxel, options, |target| {
        voxel::write(volume, target, options)
    })
}
