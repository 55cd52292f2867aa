//! Converts a voxel model, such as a MagicaVoxel or Qubicle file, to FLVC.
//!
//! `cargo run -p flvc --example convert -- model.vox model.flvc`

use std::{env, fs, io};

fn main() -> io::Result<()> {
    let Ok([from, to]) = <[_; 2]>::try_from(env::args_os().skip(1).collect::<Vec<_>>()) else {
        return Err(io::Error::other("usage: convert MODEL OUT.flvc"));
    };
    let bytes = fs::read(from)?;
    let format = flvc::sniff(&bytes).ok_or_else(|| io::Error::other("no known signature"))?;
    let model = flvc::models::decode(&bytes, format)?;
    for warning in &model.warnings {
        eprintln!("warning: {warning}");
    }
    let file = flvc::encode_volume(&model.volume, &flvc::WriteOptions::default().with_level(9))?;
    fs::write(to, &file)?;
    let (voxels, before, after) = (model.volume.len(), bytes.len(), file.len());
    println!("{voxels} voxels: {before} bytes as {format}, {after} as FLVC");
    Ok(())
}
