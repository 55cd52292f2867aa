//! A generated landscape: a crust of rolling hills, coloured by height, with noise.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

/// The voxels of each column, from the surface down.
const CRUST: i32 = 4;
/// How many values the noise in a channel takes.
const NOISE: u8 = 8;
/// What a column can have added to its colours.
const SHADES: [u8; 3] = [0, 4, 8];

/// How the colours vary from voxel to voxel.
#[derive(Clone, Copy)]
pub(super) enum Noise {
    /// Each channel by itself, as from a scanner.
    Channels,
    /// The three together, so that the stream repeats itself at short range.
    Brightness,
    /// By one of three shades for each column, in a crust twice as thick. Most deltas are then 0.
    Columns,
    /// Not at all, which leaves few enough colours for a palette.
    None,
}

type Record = [[u8; 4]; 4];

/// About `count` voxels in scan order: x slowest, then y, then z, which is up.
fn records(count: usize, noise: Noise) -> impl Iterator<Item = Record> {
    let crust = if matches!(noise, Noise::Columns) {
        2 * CRUST
    } else {
        CRUST
    };
    let side = (count as f64 / f64::from(crust)).sqrt().ceil() as i32;
    let mut rng = fastrand::Rng::with_seed(1);
    let columns = (0..side).flat_map(move |x| (0..side).map(move |y| (x, y)));
    let mut shades = fastrand::Rng::with_seed(3);
    let cells = columns.flat_map(move |(x, y)| {
        let top = height(x.into(), y.into()) as i32;
        let shade = SHADES[shades.usize(..SHADES.len())];
        (top - crust + 1..=top).map(move |z| ([x, y, z], shade))
    });
    cells.take(count).map(move |(position @ [.., z], shade)| {
        let offsets = match noise {
            Noise::Channels => [(); 3].map(|()| rng.u8(..NOISE)),
            Noise::Brightness => [rng.u8(..NOISE); 3],
            Noise::Columns => [shade; 3],
            Noise::None => [0; 3],
        };
        let base = [40 + z * 2 / 3, 110 + z / 3, 30 + z / 2];
        let [r, g, b] = std::array::from_fn(|channel| base[channel] as u8 + offsets[channel]);
        let [x, y, z] = position.map(i32::to_be_bytes);
        [x, y, z, [255, r, g, b]]
    })
}

fn height(x: f64, y: f64) -> f64 {
    let wave =
        |length: f64, phase: f64| (x / length + phase).sin() * (y / (1.3 * length) - phase).cos();
    128.0 + 80.0 * wave(170.0, 0.3) + 25.0 * wave(47.0, 1.1) + 6.0 * wave(11.0, 2.3)
}

/// Writes `count` voxels as VL32, in scan order.
pub(super) fn write(path: &Path, count: usize, noise: Noise) -> Result<()> {
    save(path, records(count, noise))
}

/// Writes the voxels with noise in each channel in a random order.
pub(super) fn write_shuffled(path: &Path, count: usize) -> Result<()> {
    let mut records: Vec<_> = records(count, Noise::Channels).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut records);
    save(path, records)
}

fn save(path: &Path, records: impl IntoIterator<Item = Record>) -> Result<()> {
    let mut file = BufWriter::with_capacity(1 << 20, File::create(path)?);
    for record in records {
        file.write_all(record.as_flattened())?;
    }
    // Otherwise the system writes the file out in the middle of a measurement.
    Ok(file.into_inner()?.sync_all()?)
}
