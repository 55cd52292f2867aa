//! PNG pictures. The `png` crate would add its own deflaters and CRC tables to a WebAssembly module.

use std::io::{self, Write};

use crate::container::crc32;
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
    const COLOR_TYPES: [u8; 4] = [0, 4, 2, 6];
    const BITS: u8 = 8;
    const UNFILTERED: &[u8] = &[0];
    const MAX_CHUNK_LEN: usize = i32::MAX as usize;
    let rows = pixels.chunks_exact(width as usize * channels);
    let size = [width, rows.len() as u32].map(u32::to_be_bytes);
    let methods = [BITS, COLOR_TYPES[channels - 1], 0, 0, 0];
    out.write_all(b"\x89PNG\r\n\x1a\n")?;
    write_chunk(b"IHDR", &[size.as_flattened(), &methods].concat(), out)?;
    let rows = Vec::from_iter(rows.flat_map(|row| [UNFILTERED, row])).concat();
    for part in compress(&rows, &Options::new(Container::Zlib, 6)).chunks(MAX_CHUNK_LEN) {
        write_chunk(b"IDAT", part, out)?;
    }
    write_chunk(b"IEND", &[], out)
}

fn write_chunk(kind: &[u8; 4], data: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let [len, crc] = [data.len() as u32, crc32(crc32(0, kind), data)].map(u32::to_be_bytes);
    [&len, kind, data, &crc]
        .iter()
        .try_for_each(|part| out.write_all(part))
}
