//! Choosing a chain by its size after gzip.
//!
//! The size is estimated with a model of deflate, not measured with a back end, so the choice is
//! quick and the same in every build.

use super::plan::{End, Plan, apply, bare_end, packed_ends, steps_cost};
use super::survey::{Range, Steps, promising_steps};
use crate::Result;
use crate::encoding::{DataType, byte_array, integer_packing};

// These are tuned on entries of the PDB, where trying more changes the size by under 0.2%.
/// The rows that stand for a longer column.
const SAMPLE_ROWS: usize = 2048;
/// Up to this many values, any steps are tried, and so is Int32 where packing is smaller.
const FEW: usize = 32;
/// Up to this many values are not worth packing.
const TOO_FEW_TO_PACK: usize = 16;
/// Steps are not tried if they leave this many times the values that others do.
const MAX_EXCESS: usize = 4;
/// How far back deflate finds a match.
const WINDOW: usize = 1 << 15;

/// The plan for `values` that gzips best, which may be `bare` itself.
pub(super) fn smallest<'v>(bare: Plan<'v>, values: &'v [i32]) -> Result<Plan<'v>> {
    let (mut best, mut best_size, mut fewest) = (None, f32::INFINITY, usize::MAX);
    for steps in promising_steps(values) {
        if steps.len > FEW.max(fewest.saturating_mul(MAX_EXCESS)) {
            break;
        }
        let Some(chain) = apply(steps, values)? else {
            continue;
        };
        let plan = |chain, end: End| {
            let cost = steps_cost(steps, values) + end.cost(steps.len);
            Plan { chain, end, cost }
        };
        // Many columns are one value or a serial number, for which nothing beats the runs.
        if steps.len <= 4 && values.len() > FEW {
            return Ok(plan(chain, End::Bytes(DataType::Int32)));
        }
        fewest = fewest.min(steps.len);
        let sample = sample(chain.values(), values.len());
        let mut winner = None;
        for end in promising_ends(steps, chain.values(), bare.end) {
            let maps = map_cost(steps, end);
            if maps < best_size
                && let size = maps + deflated_share(sample, end)? * end.payload(steps.len) as f32
                && size < best_size
            {
                (best_size, winner) = (size, Some(end));
            }
        }
        if let Some(end) = winner {
            best = Some(plan(chain, end));
        }
    }
    Ok(best.unwrap_or(bare))
}

/// The middle of `stream`, which some steps made of `row_count` rows.
fn sample(stream: &[i32], row_count: usize) -> &[i32] {
    let share = stream.len() as u64 * SAMPLE_ROWS as u64 / row_count as u64;
    let len = (share as usize).max(2 * FEW).min(stream.len());
    &stream[(stream.len() - len) / 2..][..len]
}

/// The ends worth trying on the `stream` that `steps` made. `bare` is that of no steps at all.
fn promising_ends(steps: Steps, stream: &[i32], bare: End) -> impl Iterator<Item = End> + use<> {
    let (len, range) = (stream.len(), Range::of(stream));
    let [narrow, wide] = match len > TOO_FEW_TO_PACK {
        true => packed_ends(stream, range),
        false => [None; 2],
    };
    let is_nearly_one_each = |end: End| end.payload(len) < (len + len / 3) as u64;
    let wide = wide.filter(|_| !narrow.is_some_and(is_nearly_one_each));
    let bytes = match steps.delta || steps.run_length {
        true => bare_end(steps, range, false),
        false => Some(bare),
    };
    let packed_len = narrow.or(wide).map_or(u64::MAX, |end| end.payload(len));
    let bytes = bytes.filter(|end| len <= FEW || end.payload(len) <= packed_len);
    [bytes, narrow, wide].into_iter().flatten()
}

/// The bytes that a chain's maps add once gzipped: a match or two, and their one new integer.
fn map_cost(steps: Steps, end: End) -> f32 {
    let is_packed = matches!(end, End::Packed(..));
    6.0 * f32::from(steps.delta) + 6.0 * f32::from(steps.run_length) + 8.0 * f32::from(is_packed)
}

/// The share that deflate leaves of the bytes that `end` makes of `sample`.
fn deflated_share(sample: &[i32], end: End) -> Result<f32> {
    let bytes = match end {
        End::Bytes(data_type) => byte_array::integer_bytes(sample, data_type)?,
        End::Packed(packing, _) => {
            integer_packing::encode_bytes(sample, packing, packing.word_count(sample))?
        }
    };
    let bytes = &bytes[..bytes.len().min(WINDOW)];
    Ok(deflated_len(bytes) / bytes.len() as f32)
}

/// About the bytes that deflate makes of `bytes`, which fit its window: greedy matches, and the
/// entropy of the rest.
fn deflated_len(bytes: &[u8]) -> f32 {
    const MAX_MATCH: usize = 258;
    /// A match's two codes, without the extra bits of its distance.
    const MATCH_BITS: u32 = 7;
    const HASH_BITS: u32 = 11;
    let mut last_seen = [0u16; 1 << HASH_BITS];
    let (mut literals, mut match_bits, mut at) = ([0u16; 256], 0, 0);
    while let Some(&quad) = bytes[at..].first_chunk::<4>() {
        let hash = u32::from_le_bytes(quad).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS);
        let seen = usize::from(std::mem::replace(&mut last_seen[hash as usize], at as u16));
        if bytes[seen..].first_chunk() == Some(&quad) && seen < at {
            match_bits += MATCH_BITS + (at - seen).ilog2();
            at += common_len(&bytes[seen..], &bytes[at..bytes.len().min(at + MAX_MATCH)]);
        } else {
            literals[usize::from(quad[0])] += 1;
            at += 1;
        }
    }
    bytes[at..]
        .iter()
        .for_each(|&byte| literals[usize::from(byte)] += 1);
    (match_bits as f32 + literal_bits(&literals)) / 8.0
}

/// How many bytes `earlier` and `later`, which is no longer, have in common at their start.
#[inline]
fn common_len(earlier: &[u8], later: &[u8]) -> usize {
    let words = earlier.as_chunks().0.iter().zip(later.as_chunks().0);
    let mut len = 0;
    for (&a, &b) in words {
        let differing = u64::from_le_bytes(a) ^ u64::from_le_bytes(b);
        if differing != 0 {
            return len + differing.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len + earlier[len..]
        .iter()
        .zip(&later[len..])
        .take_while(|(a, b)| a == b)
        .count()
}

/// A short column shares its Huffman code with the maps around it, and a long one gets its own.
fn literal_bits(counts: &[u16; 256]) -> f32 {
    /// How often each byte is taken to occur in those maps.
    const SHARED: f32 = 4.0;
    // Eight sums side by side let the loop vectorize.
    let (mut totals, mut weights) = ([0.0; 8], [0.0; 8]);
    for counts in counts
        .as_chunks::<8>()
        .0
        .iter()
        .filter(|&counts| *counts != [0; 8])
    {
        for (lane, count) in counts.map(f32::from).into_iter().enumerate() {
            totals[lane] += count;
            weights[lane] += count * log2(count + SHARED);
        }
    }
    let total: f32 = totals.iter().sum();
    total * log2(total + 256.0 * SHARED) - weights.iter().sum::<f32>()
}

/// Within 0.01 of the logarithm, and the same on every platform. A float's exponent is the whole
/// part, and a parabola over its mantissa gives the rest.
#[inline]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits() as i32;
    let mantissa = (bits & 0x7f_ffff) as f32 / 0x80_0000 as f32;
    ((bits >> 23) - 127) as f32 + mantissa + 0.346 * mantissa * (1.0 - mantissa)
}
