//! Saves a field of typed values, and reads one slice of it back.
//!
//! `cargo run -p flvc --example simulation -- ball.flvc`

use std::{env, fs, io};

use flvc::{ReadOptions, Region, Volume, WriteOptions};

const RADIUS: i32 = 40;

fn main() -> io::Result<()> {
    let path = env::args_os().nth(1);
    let path = path.ok_or_else(|| io::Error::other("usage: simulation OUT.flvc"))?;

    // A ball that is hottest in the middle, and turns about z.
    let side = || -RADIUS..=RADIUS;
    let cells = side().flat_map(|x| side().flat_map(move |y| side().map(move |z| [x, y, z])));
    let depth = |[x, y, z]: [i32; 3]| RADIUS as f32 - ((x * x + y * y + z * z) as f32).sqrt();
    let positions: Vec<_> = cells.filter(|&cell| depth(cell) >= 0.0).collect();
    let heat: Vec<f32> = positions.iter().map(|&cell| 20.0 + depth(cell)).collect();
    let flow: Vec<i8> = positions
        .iter()
        .flat_map(|&[x, y, _]| [-y as i8, x as i8])
        .collect();
    let ball = Volume::from_positions(positions)
        .with_attribute("heat", 1, &heat)?
        .with_attribute("flow", 2, &flow)?;
    fs::write(&path, flvc::encode_volume(&ball, &WriteOptions::default())?)?;

    let equator = Region {
        min: [-RADIUS, -RADIUS, 0],
        max: [RADIUS, RADIUS, 0],
    };
    let options = ReadOptions::default().with_region(equator);
    let slice = flvc::decode_volume(&fs::read(&path)?, &options)?;
    let mean = slice.view::<f32>("heat")?.iter().sum::<f32>() / slice.len() as f32;
    println!(
        "{} of {} voxels lie at z = 0; their mean heat is {mean:.1}",
        slice.len(),
        ball.len()
    );
    Ok(())
}
