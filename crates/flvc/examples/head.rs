//! Prints the first voxels of an FLVC file of any size, and reads no further.
//!
//! `cargo run -p flvc --example head -- model.flvc`

use std::fs::File;
use std::io::{self, Write};
use std::ops::ControlFlow;

fn main() -> io::Result<()> {
    let path = std::env::args_os().nth(1);
    let path = path.ok_or_else(|| io::Error::other("usage: head MODEL.flvc"))?;
    let decoder = flvc::Decoder::new(File::open(path)?, &flvc::ReadOptions::default())?;
    let (mut out, mut left) = (io::stdout(), 10);
    decoder.try_for_each_batch(|batch| {
        for voxel in batch.voxels().take(left) {
            writeln!(out, "{:?} {}", voxel.position, voxel.color)?;
            left -= 1;
        }
        Ok(match left {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        })
    })
}
