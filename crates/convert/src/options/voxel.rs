//! The settings that only voxel models take.

use deltapack_core::builders;
pub use flvc::{BinvoxOrder, Bounds, Hidden, PlyEncoding};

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
}

impl VoxelReading {
    builders! {
        with_swap_up => swap_up: bool,
        with_hidden => hidden: Some(Hidden),
        with_palette_index => palette_index: bool,
        with_cell_size => cell_size: Some(f64),
        with_binvox_order => binvox_order: Some(BinvoxOrder),
    }

    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 5] {
        [
            ("--swap-up", self.swap_up),
            ("--hidden", self.hidden.is_some()),
            ("--palette-index", self.palette_index),
            ("--cell-size", self.cell_size.is_some()),
            ("--binvox-order", self.binvox_order.is_some()),
        ]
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

    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 3] {
        [
            ("--bounds", self.bounds.is_some()),
            ("--reduce-colours", self.reduce_colours),
            ("--ply-encoding", self.ply_encoding.is_some()),
        ]
    }
}
