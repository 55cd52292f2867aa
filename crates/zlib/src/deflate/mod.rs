//! Compression. The input is cut at fixed sizes, each chunk is primed with the window before it,
//! and sync flushes join them, so threads change the time and never the bytes.
//!
//! A back end is built for large, ordinary data, and is slow at both ends of that:
//!
//! - Noisy voxel colours have almost no repeats, and smooth ones become mostly zeros. Its full search
//!   would take a third to a half of FLVC's encoding time.
//! - A CAD scene has thousands of arrays of a hundred bytes, and it spends longer clearing its tables
//!   than compressing each.
//!
//! For these we have a simple search or none, and write the Huffman codes ourselves. The streams are
//! ordinary deflate. All other deflating, and all inflating, is the back end's.

#[cfg_attr(feature = "zlib-rs", path = "backend_zlib_rs.rs")]
#[cfg_attr(not(feature = "zlib-rs"), path = "backend_miniz.rs")]
mod backend;
mod bits;
mod blocks;
mod matches;
mod prefix_code;
mod runs;
mod short;
mod sparse;
mod writer;

pub use writer::Writer;

use self::blocks::STORED_LEN;
use self::matches::WINDOW;
use crate::container::Checksum;
use crate::{Container, parallel};

/// How to compress.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The wrapper to write.
    pub container: Container,
    /// From 0 (stored) to 9 (smallest); more counts as 9.
    pub level: u8,
    /// Which matches to look for.
    pub strategy: Strategy,
    /// The bytes that one thread takes at a time: 256 KiB by default, 32 KiB at least.
    pub chunk_size: usize,
}

/// Which matches deflate looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// All of them.
    #[default]
    Default,
    /// Only longer ones, which suits noisy numbers.
    Filtered,
    /// Only runs of one byte.
    Rle,
    /// Only runs of ten bytes or more, which suits noise among zeros.
    LongRuns,
    /// None.
    HuffmanOnly,
    /// Those around bytes that are not zero, which is quicker where most are.
    Sparse,
    /// All of them, and much sooner if the whole input is only a few hundred bytes.
    Short,
    /// Like [`Sparse`](Self::Sparse), and long ones first, which suits data made of a few patterns.
    SparseLong,
}

impl Options {
    /// The default options for a container and a level.
    pub fn new(container: Container, level: u8) -> Self {
        Self {
            container,
            level,
            strategy: Strategy::Default,
            chunk_size: 256 << 10,
        }
    }

    fn level(&self) -> u8 {
        self.level.min(9)
    }

    fn chunk_size(&self) -> usize {
        self.chunk_size.clamp(WINDOW, 1 << 30)
    }
}

/// Compresses `data` into one stream.
pub fn compress(data: &[u8], options: &Options) -> Vec<u8> {
    let mut out = Vec::new();
    compress_into(data, options, &mut out);
    out
}

/// Appends the stream of [`compress`] to `out`.
pub fn compress_into(data: &[u8], options: &Options, out: &mut Vec<u8>) {
    out.extend_from_slice(options.container.header(options.level));
    let is_short = options.strategy == Strategy::Short && options.level > 0;
    if !(is_short && short::deflate_into(data, out)) {
        deflate_chunks(data, options, out);
    }
    let mut checksum = Checksum::new(options.container);
    checksum.update(data);
    checksum.append_trailer(out);
}

fn deflate_chunks(data: &[u8], options: &Options, out: &mut Vec<u8>) {
    /// That of gzip, the longer one.
    const TRAILER_LEN: usize = 8;
    let options = match options.strategy {
        // It has been tried.
        Strategy::Short => &Options {
            strategy: Strategy::Default,
            ..*options
        },
        _ => options,
    };
    let size = options.chunk_size();
    let starts = (0..data.len().max(1)).step_by(size).collect();
    let chunks = parallel::map(starts, |start: usize| {
        let end = data.len().min(start + size);
        let window = &data[start.saturating_sub(WINDOW)..start];
        deflate_chunk(window, &data[start..end], end == data.len(), options)
    });
    out.reserve(chunks.iter().map(Vec::len).sum::<usize>() + TRAILER_LEN);
    for chunk in chunks {
        out.extend_from_slice(&chunk);
    }
}

/// Deflates `data`, which follows `window`, up to a byte boundary or the end of the stream.
fn deflate_chunk(window: &[u8], data: &[u8], last: bool, options: &Options) -> Vec<u8> {
    match (options.strategy, options.level) {
        (Strategy::HuffmanOnly, 1..) => blocks::deflate(data, last, STORED_LEN, |_| Vec::new()),
        (Strategy::LongRuns, 1..) => blocks::deflate(data, last, STORED_LEN, runs::find),
        (strategy @ (Strategy::Sparse | Strategy::SparseLong), level @ 1..) => {
            blocks::deflate(data, last, data.len(), |block| {
                sparse::find(window, block, level, strategy == Strategy::SparseLong)
            })
        }
        (Strategy::Short, 1..) if last && window.is_empty() => {
            let mut out = Vec::new();
            match short::deflate_into(data, &mut out) {
                true => out,
                false => backend::deflate(window, data, last, options),
            }
        }
        _ => backend::deflate(window, data, last, options),
    }
}
