//! The flags that only voxel models take.

use clap::{Args, ValueEnum};
use deltapack_convert::options::{self, VoxelReading, VoxelWriting};

use super::values;

#[derive(Args)]
#[group(id = "voxel-reading")]
pub(super) struct Reading {
    /// Voxels: turn a model whose y is up into one whose z is up, or back; diff turns the first
    #[arg(long)]
    swap_up: bool,
    /// VOX: read hidden objects and layers, beneath the visible ones, or not [default: keep]
    #[arg(long)]
    hidden: Option<Hidden>,
    /// VOX: keep each voxel's place in the palette, as the attribute palette_index
    #[arg(long)]
    palette_index: bool,
    /// PLY, CSV, npy: snap the points to a grid with cells of size X
    #[arg(long, value_name = "X", value_parser = values::cell_size)]
    cell_size: Option<f64>,
    /// binvox: the order of the three sizes; trimesh writes xyz [default: xzy]
    #[arg(long, value_name = "ORDER")]
    binvox_order: Option<BinvoxOrder>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Hidden {
    Keep,
    Skip,
}

#[derive(Clone, Copy, ValueEnum)]
enum BinvoxOrder {
    Xzy,
    Xyz,
}

impl Reading {
    pub(super) fn options(&self) -> VoxelReading {
        VoxelReading::default()
            .with_swap_up(self.swap_up)
            .with_hidden(self.hidden.map(|hidden| match hidden {
                Hidden::Keep => options::Hidden::Keep,
                Hidden::Skip => options::Hidden::Skip,
            }))
            .with_palette_index(self.palette_index)
            .with_cell_size(self.cell_size)
            .with_binvox_order(self.binvox_order.map(|order| match order {
                BinvoxOrder::Xzy => options::BinvoxOrder::Xzy,
                BinvoxOrder::Xyz => options::BinvoxOrder::Xyz,
            }))
    }
}

#[derive(Args)]
#[group(id = "voxel-writing")]
pub(super) struct Writing {
    /// FLVC: fit the tree to the model, or use the reference encoder's cube [default: tight]
    #[arg(long)]
    bounds: Option<Bounds>,
    /// VOX: merge similar colours if there are more than 255
    #[arg(long, alias = "reduce-colors")]
    reduce_colours: bool,
    /// PLY: write text, or binary in either byte order [default: little-endian]
    #[arg(long, value_name = "ENCODING")]
    ply_encoding: Option<PlyEncoding>,
}

#[derive(Clone, Copy, ValueEnum)]
enum PlyEncoding {
    Ascii,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, ValueEnum)]
enum Bounds {
    Tight,
    #[value(alias = "centered")]
    Centred,
}

impl Writing {
    pub(super) fn options(&self) -> VoxelWriting {
        VoxelWriting::default()
            .with_bounds(self.bounds.map(|bounds| match bounds {
                Bounds::Tight => options::Bounds::Tight,
                Bounds::Centred => options::Bounds::Centred,
            }))
            .with_reduce_colours(self.reduce_colours)
            .with_ply_encoding(self.ply_encoding.map(|encoding| match encoding {
                PlyEncoding::Ascii => options::PlyEncoding::Ascii,
                PlyEncoding::LittleEndian => options::PlyEncoding::LittleEndian,
                PlyEncoding::BigEndian => options::PlyEncoding::BigEndian,
            }))
    }
}
