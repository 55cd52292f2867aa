//! The conversions of the other model files, at two sizes.

use std::fs;

use anyhow::Result;

use super::landscape::{self, Noise};
use super::{Bench, OURS, Report};

const SIZES: [(usize, &str); 2] = [(300_000, "0.3M"), (3_000_000, "3M")];

/// Each input is generated, or is an earlier output.
const CONVERSIONS: [(&str, &str); 12] = [
    ("vl32", "vox"),
    ("vox", "flvc"),
    ("flvc", "vox"),
    ("flvc", "csv"),
    ("csv", "flvc"),
    ("flvc", "ply"),
    ("ply", "flvc"),
    ("flvc", "qef"),
    ("qef", "flvc"),
    ("qb", "flvc"),
    ("binvox", "flvc"),
    ("cub", "flvc"),
];

/// The side of a slice of the solid boxes.
const SIDE: usize = 100;

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let path = |size, extension| bench.path(&format!("{size}.{extension}"));
    for (count, size) in SIZES {
        landscape::write(&path(size, "vl32"), count, Noise::None)?;
        for (extension, bytes) in boxes(count) {
            fs::write(path(size, extension), bytes)?;
        }
    }
    for (from, to) in CONVERSIONS {
        let task = format!(".{from} → .{to}");
        let [small, large] = SIZES.map(|(_, size)| -> Result<_> {
            let measured = bench.convert(&path(size, from), &path(size, to), &[])?;
            report.row(&format!("{size} voxels: {task}"), OURS, measured);
            Ok(measured)
        });
        report.growth(&task, small?, large?, 10.0);
    }
    Ok(())
}

/// A solid gray box of `count` voxels in each format that is only read.
fn boxes(count: usize) -> [(&'static str, Vec<u8>); 3] {
    let slices = count / SIDE / SIDE;
    let words = |values: &[usize]| -> Vec<u8> {
        values
            .iter()
            .flat_map(|&it| (it as u32).to_le_bytes())
            .collect()
    };
    let (size, qb_header) = (words(&[SIDE, SIDE, slices]), words(&[0x101, 0, 0, 0, 0, 1]));
    let qb = [
        qb_header,
        vec![0],
        size.clone(),
        words(&[0; 3]),
        [99, 99, 99, 255].repeat(count),
    ];
    let header = format!("#binvox 1\ndim {slices} {SIDE} {SIDE}\ndata\n");
    let binvox = [header.into_bytes(), [1, SIDE as u8].repeat(count / SIDE)];
    let cub = [size, vec![99; 3 * count]];
    [
        ("qb", qb.concat()),
        ("binvox", binvox.concat()),
        ("cub", cub.concat()),
    ]
}
