//! A stable radix sort of items by key.

use deltapack_core::Budget;

use super::context::CONTEXT;
use super::items::Item;
use crate::Result;
use crate::error::Context;

/// The most bits of a pass: its buckets must stay in the fastest cache.
const MAX_DIGIT_BITS: u32 = 11;

/// Sorts `items` by the bits of their keys from `low_bit` up. Equal ones keep their order.
///
/// `spare` is working room, which is charged to `budget` and can serve again.
pub(super) fn sort(
    items: &mut Vec<Item>,
    low_bit: u32,
    spare: &mut Vec<Item>,
    budget: &Budget,
) -> Result<()> {
    let first = items.first().map_or(0, |item| item.key);
    let varying = items.iter().fold(0, |bits, item| bits | (item.key ^ first)) >> low_bit;
    if varying == 0 {
        return Ok(());
    }
    let bits = varying.ilog2() + 1;
    let digit_bits = bits.div_ceil(bits.div_ceil(MAX_DIGIT_BITS));
    budget
        .reserve(spare, items.len().saturating_sub(spare.len()))
        .context(CONTEXT)?;
    spare.resize(items.len(), Item::default());
    for shift in (low_bit..low_bit + bits).step_by(digit_bits as usize) {
        let digit = |item: &Item| (item.key >> shift) as usize % (1 << digit_bits);
        distribute(items, spare, digit);
        std::mem::swap(items, spare);
    }
    Ok(())
}

fn distribute(items: &[Item], out: &mut [Item], digit: impl Fn(&Item) -> usize) {
    let mut next = [0; 1 << MAX_DIGIT_BITS];
    // The remainder changes nothing, but spares a bounds check.
    let digit = |item| digit(item) % (1 << MAX_DIGIT_BITS);
    for item in items {
        next[digit(item)] += 1;
    }
    let mut start = 0;
    for next in &mut next {
        start += std::mem::replace(next, start);
    }
    for item in items {
        let next = &mut next[digit(item)];
        out[*next] = *item;
        *next += 1;
    }
}
