//! Deflating the stream with the strategy that suits it.
//!
//! Models from a palette repeat whole groups, and want matches. In noisy ones, as from a scanner,
//! the short matches that deflate finds cost more than the literals they replace, and leaving them
//! out is both smaller and several times as fast. Between the two lie smooth colours, where a
//! search that passes over the stream's many zeros does as well as a general one. Samples decide.

use std::io::{self, Write};

use deltapack_core::parallel;
use zlib::{Container, Options, Strategy};

use super::subtree::Piece;

/// What a short stream is tried with. The fastest is first, as it wins a tie.
const STRATEGIES: [Strategy; 3] = [Strategy::LongRuns, Strategy::Rle, Strategy::Default];

/// A search for matches is charged this share of its output for its time, and a slower one several.
const SEARCH_CHARGE: usize = 100;
/// A stream that shrinks to this share or less is repetitive.
const REPETITIVE: usize = 32;

/// A stream this short is its own sample.
const SHORT: usize = 256 << 10;
/// A stream this long is still matched thoroughly in a moment.
const MODEST: usize = 2 << 20;
/// A sample is all that a match can reach back to, and then the bytes that are measured.
const WINDOW: usize = 32 << 10;
const MEASURED: usize = 16 << 10;
/// There is a sample for each so many bytes of the stream, within `SAMPLES`.
const BYTES_PER_SAMPLE: usize = 8 << 20;
const SAMPLES: std::ops::RangeInclusive<usize> = 4..=32;

pub(super) fn write<W: Write>(pieces: Vec<Piece>, level: u8, mut writer: W) -> io::Result<W> {
    let len = pieces.iter().map(|piece| piece.len()).sum();
    let options = match level {
        0 => Options::new(Container::Zlib, level),
        _ if len <= SHORT => {
            let smallest = smallest_stream(&pieces.concat(), level);
            return writer.write_all(&smallest).map(|()| writer);
        }
        _ => choose(&samples(&pieces, len), len, level),
    };
    let mut writer = zlib::Writer::new(writer, &options);
    for piece in pieces {
        writer.write_all(&piece)?;
    }
    writer.finish()
}

fn options(level: u8, strategy: Strategy) -> Options {
    let mut options = Options::new(Container::Zlib, level);
    options.strategy = strategy;
    options
}

/// The level to use where matching is cheap. zlib-rs needs 8 to search as far as the reference's
/// deflater does at its default of 6.
fn thorough(level: u8) -> u8 {
    if level < 6 { level } else { level.max(8) }
}

fn smallest_stream(data: &[u8], level: u8) -> Vec<u8> {
    let compress = |strategy| zlib::compress(data, &options(thorough(level), strategy));
    let streams = parallel::map(STRATEGIES.to_vec(), compress);
    streams.into_iter().min_by_key(Vec::len).unwrap_or_default()
}

fn choose(samples: &[Vec<u8>], len: usize, level: u8) -> Options {
    let cost = |strategy| {
        let size = |data: &[u8]| zlib::compress(data, &options(level, strategy)).len();
        let cost = |sample: &Vec<u8>| size(sample).saturating_sub(size(&sample[..WINDOW]));
        parallel::map(samples.iter().collect(), cost)
            .into_iter()
            .sum::<usize>()
    };
    // Where so little is left, the samples may have missed all that matters; but matching such a
    // stream thoroughly is quick and never much worse. Longer chunks repeat their codes less often.
    let if_repetitive = |cost, strategy| {
        let mut options = options(thorough(level), strategy);
        options.chunk_size *= 4;
        (cost <= samples.len() * MEASURED / REPETITIVE).then_some(options)
    };
    let sparse = cost(Strategy::Sparse);
    if_repetitive(sparse, Strategy::Sparse).unwrap_or_else(|| {
        let (general, is_modest) = (cost(Strategy::Default), len <= MODEST);
        let charged = |cost: usize, times: usize| cost + times * cost / SEARCH_CHARGE;
        let mut costs = vec![
            (cost(Strategy::LongRuns), Strategy::LongRuns),
            (cost(Strategy::Rle), Strategy::Rle),
            (charged(sparse, 1), Strategy::Sparse),
            (
                charged(general, if is_modest { 2 } else { 6 }),
                Strategy::Default,
            ),
        ];
        costs.extend(
            (!is_modest).then(|| (charged(cost(Strategy::SparseLong), 2), Strategy::SparseLong)),
        );
        let (cost, strategy) = costs.into_iter().min_by_key(|it| it.0).unwrap_or_default();
        let (level, matching) = match strategy {
            _ if is_modest => (thorough(level), Strategy::Default),
            Strategy::SparseLong => (level, strategy),
            _ => (level, Strategy::Default),
        };
        if_repetitive(cost, matching).unwrap_or_else(|| options(level, strategy))
    })
}

/// Stretches from all over a stream of `len` bytes that is not short.
fn samples(pieces: &[Piece], len: usize) -> Vec<Vec<u8>> {
    const LEN: usize = WINDOW + MEASURED;
    let count = (len / BYTES_PER_SAMPLE).clamp(*SAMPLES.start(), *SAMPLES.end());
    let spacing = len / count;
    let sample = |index| {
        let (mut sample, mut skip) = (Vec::new(), index * spacing + (spacing - LEN) / 2);
        for piece in pieces {
            let rest = piece.get(skip..).unwrap_or_default();
            sample.extend_from_slice(&rest[..rest.len().min(LEN - sample.len())]);
            skip = skip.saturating_sub(piece.len());
        }
        sample
    };
    (0..count).map(sample).collect()
}
