//! PNG pictures. The `png` crate's own deflaters would add two more to a WebAssembly module.

use std::io::{self, Write};

use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};

use crate::{Container, Options, compress};

/// Writes `pixels`, in rows from the top down, with a byte for each of their `channels`.
///
/// # Panics
///
/// If `width` is 0, or unless there are 1 to 4 channels: grey or RGB, each with or without alpha.
pub fn write_png(
    pixels: &[u8],
    width: u32,
    channels: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    const UNFILTERED: &[u8] = &[0];
    let rows = pixels.chunks_exact(width as usize * channels);
    let mut encoder = png::Encoder::new(out, width, rows.len() as u32);
    encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][channels - 1]);
    let mut writer = encoder.write_header()?;
    let rows = Vec::from_iter(rows.flat_map(|row| [UNFILTERED, row])).concat();
    writer.write_chunk(
        png::chunk::IDAT,
        &compress(&rows, &Options::new(Container::Zlib, 6)),
    )?;
    Ok(writer.finish()?)
}
