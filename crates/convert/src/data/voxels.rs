//! Voxel models as volumes and as dense grids.

use flvc::{Grid, GridView, Scalar, Volume};

use crate::error::Result;
use crate::family::voxel;
use crate::format::Family;
use crate::input::Input;
use crate::options::{ReadOptions, WriteOptions};
use crate::outcome::Outcome;
use crate::target::Target;

/// Reads all voxels.
pub fn read(input: Input<'_>) -> Result<Outcome<Volume>> {
    input.read_as(Family::Voxel, |input| {
        voxel::warn_of_unused_options(input);
        voxel::read(input)
    })
}

/// Writes `volume`. The result has the warnings.
pub fn write(volume: &Volume, target: Target<'_>, options: &WriteOptions) -> Result<Vec<String>> {
    target.write_as(Family::Voxel, options, |target| {
        voxel::write(volume, target, options)
    })
}

/// Reads all voxels into a dense array.
pub fn read_grid(input: Input<'_>) -> Result<Outcome<Grid>> {
    input.read_as(Family::Voxel, |input| {
        voxel::warn_of_unused_options(input);
        voxel::read_grid(input)
    })
}

/// Writes a dense array. The result has the warnings.
pub fn write_grid(
    grid: &GridView,
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    target.write_as(Family::Voxel, options, |target| {
        voxel::write_grid(grid, target, options)
    })
}

/// Moves each voxel of `volume` to the cell of its point, by the cell size and the origin of `options`.
pub fn snap<T: Scalar>(
    points: &[[T; 3]],
    volume: &Volume,
    options: &ReadOptions,
) -> Result<Outcome<Volume>> {
    voxel::snap(points, volume, options)
}
