//! The one table of options.
//!
//! The command's flags and the page's form are made from it as they are built. After a change,
//! `cargo xtask options` writes the Python and TypeScript types anew.
//!
//! To add one:
//!
//! 1. Give it a field in this folder, a row here, and the code that uses it. The flag and the page's
//!    control come from the row.
//! 2. Run `cargo xtask options`, which writes the Python and TypeScript types anew.
//! 3. Name it in `docs/cli.md`.

use super::cif::Numbers;
use super::setting::{Field, IsGiven, Setting, Stage, is_set, rows};
use super::value::{
    CELL_SIZE, COUNT, DECIMALS, DEPTH, FILE_TYPE, LEVEL, NAMES, POINT, REGION, SIZE, SOME_NAMES,
    SWITCH, THREADS, TOLERANCE, words,
};
use super::voxel::{BinvoxOrder, Bounds, Hidden, Npy, PlyEncoding};
use super::x3d::Dialect;
use crate::format::Format::{
    self, Bcif, Binvox, Cif, Csv, Cub, Flvc, Ply, Qb, Qef, Vl32, Vox, X3db,
};

const CIF: &[Format] = &[Cif, Bcif];
const VOXELS: &[Format] = &[Flvc, Vl32, Vox, Qb, Qef, Binvox, Cub, Csv, Ply, Format::Npy];
const TABLES: &[Format] = &[Ply, Csv, Format::Npy];
const CIF_AND_VOXELS: &[Format] = &[
    Cif,
    Bcif,
    Flvc,
    Vl32,
    Vox,
    Qb,
    Qef,
    Binvox,
    Cub,
    Csv,
    Ply,
    Format::Npy,
];

pub(super) static TABLE: &[Setting] = rows! {
    "to": FILE_TYPE => to,
    "The output's format, such as bcif or bcif.gz",
    { placeholder: "FORMAT", default: "by its extension" }

    "level": LEVEL => writing.level,
    "Deflate effort, from 0 (none) to 9 (most)",
    { label: "Deflate effort", placeholder: "0-9" }

    "numbers": words!("exact" => Numbers::Exact, "value" => Numbers::Value) => writing.cif.numbers,
    "CIF: keep each number's exact spelling, or only its value",
    { label: "Numbers", default: "exact", formats: &[Bcif] }

    "decimals": DECIMALS => writing.cif.decimals,
    "CIF: round these items to so many places, such as atom_site.Cartn_x=2; pdb is the PDB's own precision",
    { label: "Decimal places", placeholder: "pdb|ITEM=N,...", formats: CIF }

    "dialect": words!("portable" => Dialect::Portable, "vtk" => Dialect::Vtk, "standard" => Dialect::Standard)
        => writing.x3d.dialect,
    "X3D: write for Xj3D, for XIOT, or to the letter of the spec",
    { label: "Dialect", default: "portable", formats: &[X3db] }

    "tolerance": TOLERANCE => writing.x3d.tolerance,
    "X3D: let positions move by up to this length for a smaller file; colours, normals and texture coordinates move by 1/1024 at most",
    { label: "Tolerance", placeholder: "X", formats: &[X3db] }

    "bounds": words!("tight" => Bounds::Tight, "centred" => Bounds::Centred) => writing.voxels.bounds,
    "FLVC: fit the tree to the model, or use the reference encoder's cube",
    { label: "Bounds", default: "tight", formats: &[Flvc] }

    "reduce-colours": SWITCH => writing.voxels.reduce_colours,
    "VOX, VL32, QEF: round wider colours to bytes; for VOX, merge similar ones if there are more than 255",
    { label: "Reduce colours", formats: &[Vox, Vl32, Qef] }

    "ply-encoding": words!(
        "ascii" => PlyEncoding::Ascii,
        "little-endian" => PlyEncoding::LittleEndian,
        "big-endian" => PlyEncoding::BigEndian
    ) => writing.voxels.ply_encoding,
    "PLY: write text, or binary in either byte order",
    { label: "PLY encoding", placeholder: "ENCODING", default: "little-endian", formats: &[Ply] }

    "to-units": CELL_SIZE => writing.voxels.to_units,
    "PLY, CSV, npy: write each cell as a point, for cells of this size",
    { label: "Back to units", placeholder: "X", formats: TABLES }

    "tolerance": TOLERANCE => comparing.tolerance,
    "Take numbers that differ by at most this much as equal; for X3D it is a length, as in convert",
    { placeholder: "X", default: "0" }

    "from": FILE_TYPE => reading.format,
    "The input's format",
    { label: "Read it as", placeholder: "FORMAT", default: "by its content, then its extension" }

    "threads": THREADS => threads,
    "Threads to use; the output is the same for any number",
    { placeholder: "N", default: "all cores" }

    "only": SOME_NAMES => reading.cif.only | reading.voxels.only,
    "CIF, voxels: read only these categories, attributes or columns, such as atom_site,cell.length_a",
    { label: "Keep only", placeholder: "NAME,...", formats: CIF_AND_VOXELS }

    "drop": NAMES => reading.cif.drop | reading.voxels.drop,
    "CIF, voxels: leave out these categories, attributes or columns",
    { label: "Leave out", placeholder: "NAME,...", formats: CIF_AND_VOXELS }

    "block": SOME_NAMES => reading.cif.blocks,
    "CIF: read only these data blocks",
    { label: "Data blocks", placeholder: "NAME,...", formats: CIF }

    "region": REGION => reading.voxels.region,
    "Voxels: read only the cells from the first corner up to the second, which is left out",
    { label: "Region", placeholder: "X,Y,Z:X,Y,Z", formats: VOXELS }

    "swap-up": SWITCH => reading.voxels.swap_up,
    "Voxels: turn a model whose y is up into one whose z is up, or back; diff turns the first",
    { label: "Swap the up axis", formats: VOXELS }

    "hidden": words!("keep" => Hidden::Keep, "skip" => Hidden::Skip) => reading.voxels.hidden,
    "VOX: read hidden objects and layers, beneath the visible ones, or not",
    { label: "Hidden objects", default: "keep", formats: &[Vox] }

    "palette-index": SWITCH => reading.voxels.palette_index,
    "VOX: keep each voxel's place in the palette, as the attribute palette_index",
    { label: "Palette indices", formats: &[Vox] }

    "cell-size": CELL_SIZE => reading.voxels.cell_size,
    "PLY, CSV, npy: snap the points to a grid with cells of this size",
    { label: "Cell size", placeholder: "X", formats: TABLES }

    "origin": POINT => reading.voxels.origin | writing.voxels.origin,
    "PLY, CSV, npy: the point that is the cell 0,0,0",
    { label: "Origin", placeholder: "X,Y,Z", formats: TABLES }

    "binvox-order": words!("xzy" => BinvoxOrder::Xzy, "xyz" => BinvoxOrder::Xyz)
        => reading.voxels.binvox_order,
    "binvox: the order of the three sizes; trimesh writes xyz",
    { label: "Order of the sizes", placeholder: "ORDER", default: "xzy", formats: &[Binvox] }

    "npy": words!("grid" => Npy::Grid, "points" => Npy::Points) => reading.voxels.npy | writing.voxels.npy,
    "npy: read or write the array as a dense grid, or as points along its last axis",
    { label: "Array layout", default: "by the input's shape", formats: &[Format::Npy] }

    "max-memory": SIZE => reading.limits.max_memory,
    "What one file may expand into, such as 512M or 8G",
    { label: "Memory limit", placeholder: "SIZE", default: "2G, or 8 × its size" }

    "max-voxels": COUNT => reading.limits.max_voxels,
    "Voxels in one file",
    { label: "Most voxels", placeholder: "N", default: "4294967296" }

    "max-depth": DEPTH => reading.limits.max_depth,
    "Nesting of elements, or of MessagePack values",
    { label: "Deepest nesting", placeholder: "N", default: "4096, or 32" }
};
