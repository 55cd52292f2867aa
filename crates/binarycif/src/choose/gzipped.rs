//! Choosing a chain by its size after gzip.
//!
//! The size is estimated with a model of deflate, not measured with a back end, so the choice is
//! quick and the same in every build.

use super::plan::{End, Plan};
use crate::Result;

/// The values that stand for a longer column.
const SAMPLE: usize = 1 << 14;

/// The best of `plans`, of which there is at least one.
pub(super) fn choose(plans: &[Plan], values: &[i32]) -> Result<Plan> {
    let sample = &values[values.len().saturating_sub(SAMPLE) / 2..][..values.len().min(SAMPLE)];
    let mut best = (f32::INFINITY, plans[0]);
    for plan in plans {
        let maps = map_cost(plan);
        // Packing large values can take megabytes each, and never pays then.
        if plans.len() == 1 || maps >= best.0 || plan.payload > 4 * values.len() as u64 {
            continue;
        }
        let data = plan.build(sample, None)?;
        let cost =
            maps + deflated_len(data.bytes()) * plan.payload as f32 / data.bytes().len() as f32;
        if cost < best.0 {
            best = (cost, *plan);
        }
    }
    Ok(best.1)
}

/// The bytes that a chain's maps add once gzipped: a match or two, and their one new integer.
fn map_cost(plan: &Plan) -> f32 {
    let steps = [
        (plan.delta, 3.0),
        (plan.run_length, 3.0),
        (matches!(plan.end, End::Packed(_)), 5.0),
    ];
    steps
        .iter()
        .filter(|(used, _)| *used)
        .map(|(_, cost)| cost)
        .sum()
}

/// About the bytes that deflate makes of `bytes`: greedy matches, and the entropy of the rest.
fn deflated_len(bytes: &[u8]) -> f32 {
    const WINDOW: usize = 1 << 15;
    const MAX_MATCH: usize = 258;
    /// A match's two codes, without the extra bits of its distance.
    const MATCH_BITS: f32 = 9.0;
    let hash_bits = (bytes.len().max(16).ilog2() + 1).min(14);
    let mut last_seen = vec![u32::MAX; 1 << hash_bits];
    let slot = |quad: &[u8; 4]| {
        (u32::from_le_bytes(*quad).wrapping_mul(0x9e37_79b1) >> (32 - hash_bits)) as usize
    };
    let (mut literals, mut match_bits) = ([0u32; 256], 0.0);
    let (mut at, mut last_distance) = (0, 1);
    while at < bytes.len() {
        let rest = &bytes[at..bytes.len().min(at + MAX_MATCH)];
        let match_len = |distance: usize| match at.checked_sub(distance) {
            Some(from) if distance <= WINDOW => rest
                .iter()
                .zip(&bytes[from..])
                .take_while(|(a, b)| a == b)
                .count(),
            _ => 0,
        };
        let seen = rest
            .first_chunk()
            .map(|quad| std::mem::replace(&mut last_seen[slot(quad)], at as u32));
        let distance = seen
            .and_then(|seen| at.checked_sub(seen as usize))
            .unwrap_or(last_distance);
        let (len, distance) =
            (match_len(distance), distance).max((match_len(last_distance), last_distance));
        if len < 4 {
            literals[usize::from(rest[0])] += 1;
            at += 1;
        } else {
            match_bits += MATCH_BITS + distance.ilog2() as f32;
            (at, last_distance) = (at + len, distance);
        }
    }
    (match_bits + literal_bits(&literals)) / 8.0
}

/// A short column shares its Huffman code with the maps around it, and a long one gets its own.
fn literal_bits(counts: &[u32; 256]) -> f32 {
    /// How often each byte is taken to occur in those maps.
    const SHARED: f32 = 4.0;
    let total = counts.iter().sum::<u32>() as f32;
    let used = counts
        .iter()
        .filter(|&&count| count > 0)
        .map(|&count| count as f32);
    used.map(|count| count * ((total + 256.0 * SHARED) / (count + SHARED)).log2())
        .sum()
}
