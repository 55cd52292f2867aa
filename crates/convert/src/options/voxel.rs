//! The settings that only voxel models take.

use deltapack_core::builders;
pub use flvc::{BinvoxOrder, Bounds, Hidden, Npy, PlyEncoding};

/// How to read a voxel model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VoxelReading {
    /// Turns a model whose y is up into one whose z is up, or back. `diff` turns its first input.
    pub swap_up: bool,
    /// What becomes of the hidden objects of a `.vox` file.
    pub hidden: Option<Hidden>,
    /// Keeps the palette indices of a `.vox` file, as the attribute `palette_index`.
    pub palette_index: bool,
    /// Snaps the points of PLY, CSV and `.npy` to a grid with cells of this size.
    pub cell_size: Option<f64>,
    /// The order of the sizes of a binvox file.
    pub binvox_order: Option<BinvoxOrder>,
    /// Whether a `.npy` array is a grid or points.
    pub npy: Option<Npy>,
}

impl VoxelReading {
    builders! {
        with_swap_up => swap_up: bool,
        with_hidden => hidden: Some(Hidden),
        with_palette_index => palette_index: bool,
        with_cell_size => cell_size: Some(f64),
        with_binvox_order => binvox_order: Some(BinvoxOrder),
        with_npy => npy: Some(Npy),
    }
}

/// How to write a voxel model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VoxelWriting {
    /// Where FLVC's tree lies.
    pub bounds: Option<Bounds>,
    /// Lets `.vox` merge similar colours, if there are more than 255.
    pub reduce_colours: bool,
    /// How PLY stores its values.
    pub ply_encoding: Option<PlyEncoding>,
}

impl VoxelWriting {
    builders! {
        with_bounds => bounds: Some(Bounds),
        with_reduce_colours => reduce_colours: bool,
        with_ply_encoding => ply_encoding: Some(PlyEncoding),
    }
}
