//! The settings that only voxel models take.

use deltapack_core::builders;
pub use flvc::{BinvoxOrder, Bounds, Hidden, Npy, PlyEncoding, Region};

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
    /// The point that becomes the cell (0, 0, 0).
    pub origin: Option<[f64; 3]>,
    /// The only cells to read, after the points are snapped and the model is turned.
    pub region: Option<Region>,
    /// The attributes and columns to read. If there are none, all are read.
    pub only: Vec<String>,
    /// The attributes and columns to leave out.
    pub drop: Vec<String>,
}

impl VoxelReading {
    builders! {
        with_swap_up => swap_up: bool,
        with_hidden => hidden: Some(Hidden),
        with_palette_index => palette_index: bool,
        with_cell_size => cell_size: Some(f64),
        with_binvox_order => binvox_order: Some(BinvoxOrder),
        with_npy => npy: Some(Npy),
        with_origin => origin: Some([f64; 3]),
        with_region => region: Some(Region),
        with_only => only: Vec<String>,
        with_drop => drop: Vec<String>,
    }
}

/// How to write a voxel model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VoxelWriting {
    /// Where FLVC's tree lies.
    pub bounds: Option<Bounds>,
    /// Lets `.vox` merge similar colours, if there are more than 255, and colours of a wider type become bytes.
    pub reduce_colours: bool,
    /// How PLY stores its values.
    pub ply_encoding: Option<PlyEncoding>,
    /// Whether a `.npy` array is to be a grid or points.
    pub npy: Option<Npy>,
    /// Multiplies the positions in PLY, CSV and `.npy` by this size of a cell.
    pub to_units: Option<f64>,
    /// The point that the cell (0, 0, 0) becomes there.
    pub origin: Option<[f64; 3]>,
}

impl VoxelWriting {
    builders! {
        with_bounds => bounds: Some(Bounds),
        with_reduce_colours => reduce_colours: bool,
        with_ply_encoding => ply_encoding: Some(PlyEncoding),
        with_npy => npy: Some(Npy),
        with_to_units => to_units: Some(f64),
        with_origin => origin: Some([f64; 3]),
    }
}
