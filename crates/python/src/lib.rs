//! `deltapack._native`: what the Python code in `python/deltapack` needs from Rust.
//!
//! `_native.pyi` has the types of all that is here.

mod arrow;
mod call;
mod caller;
mod cif;
mod commands;
mod errors;
mod files;
mod grids;
mod interrupts;
mod meshes;
mod rdp;
mod threads;
mod voxels;
mod x3d;

// `threads` relies on the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        arrow::ArrowColumn,
        cif::{
            Block, Blocks, Entries, Names, Scan, assign_columns, read_cif, renamed, splice,
            take_rows, with_frames, without, write_cif,
        },
        commands::{check, convert, convert_many, diff, inspect, main},
        grids::{read_grid, write_grid},
        meshes::write_meshes,
        rdp::{OrderDecoder, decode_points, encode_points},
        voxels::{NewVolume, read_voxels},
        x3d::{Scene, read_x3d},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
