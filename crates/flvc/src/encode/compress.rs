//! Deflating the stream with the strategy that suits it.
//!
//! Models from a palette repeat whole groups, and want matches. In noisy ones, as from a scanner,
//! the short matches that deflate finds cost more than the literals they replace, and leaving them
//! out is both smaller and several times as fast. A sample decides.

use std::io::{self, Write};

use zlib::{Container, Options, Strategy, parallel};

/// The fastest first, as it wins a tie.
const STRATEGIES: [Strategy; 4] = [
    Strategy::LongRuns,
    Strategy::Rle,
    Strategy::Default,
    Strategy::Filtered,
];

/// One stretch of the sample: as far as a match can reach.
const STRETCH: usize = 32 << 10;
/// The sample has a stretch for each so many bytes of the stream, within `STRETCHES`.
const BYTES_PER_STRETCH: usize = 4 << 20;
const STRETCHES: std::ops::RangeInclusive<usize> = 4..=32;

pub(super) fn write<W: Write>(pieces: Vec<Vec<u8>>, level: u8, mut writer: W) -> io::Result<W> {
    let mut options = Options::new(Container::Zlib, level);
    if level > 0 {
        let len = pieces.iter().map(Vec::len).sum();
        let sample = sample(&pieces, len);
        let (smallest, strategy) = try_strategies(&sample, &options);
        if sample.len() == len {
            return writer.write_all(&smallest).map(|()| writer);
        }
        options.strategy = strategy;
        // Each chunk repeats its Huffman tables, which shows only where little else is left.
        if smallest.len() < sample.len() / 32 {
            options.chunk_size *= 4;
        }
    }
    let mut writer = zlib::Writer::new(writer, &options);
    for piece in pieces {
        writer.write_all(&piece)?;
    }
    writer.finish()
}

/// Stretches from all over a stream of `len` bytes, or the whole of a short one.
fn sample(pieces: &[Vec<u8>], len: usize) -> Vec<u8> {
    let stretches = (len / BYTES_PER_STRETCH).clamp(*STRETCHES.start(), *STRETCHES.end());
    if len <= stretches * STRETCH {
        return pieces.concat();
    }
    let mut sample = Vec::with_capacity(stretches * STRETCH);
    let spacing = len / stretches;
    for stretch in 0..stretches {
        let mut skip = stretch * spacing + (spacing - STRETCH) / 2;
        for piece in pieces {
            let wanted = (stretch + 1) * STRETCH - sample.len();
            let rest = piece.get(skip..).unwrap_or_default();
            sample.extend_from_slice(&rest[..wanted.min(rest.len())]);
            skip = skip.saturating_sub(piece.len());
        }
    }
    sample
}

/// The smallest zlib stream of `data`, and the strategy that gave it.
fn try_strategies(data: &[u8], options: &Options) -> (Vec<u8>, Strategy) {
    let trials = parallel::map(STRATEGIES.to_vec(), |strategy| {
        let mut options = options.clone();
        options.strategy = strategy;
        (zlib::compress(data, &options), strategy)
    });
    let smallest = trials.into_iter().min_by_key(|(stream, _)| stream.len());
    smallest.unwrap_or_default()
}
