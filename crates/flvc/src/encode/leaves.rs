//! The voxels of one subtree, put into the tree's order: by sorting, or on a grid if they are dense.

use super::context::CONTEXT;
use super::items::{Item, Value};
use super::level::{Nodes, Reducer};
use super::runs::{BRICK_HEIGHT, Run};
use super::sort::sort;
use crate::Result;
use crate::error::Context;
use crate::group::SLACK;

const SLACK_VALUES: usize = SLACK / size_of::<Value>();

/// The last voxel that was given at each position.
pub(super) struct Leaves {
    /// Their parents, with the octants that each has as its mask.
    pub(super) parents: Nodes,
    /// Their values in order, then slack.
    pub(super) values: Vec<Value>,
    pub(super) count: usize,
}

impl Leaves {
    /// Sorts the `count` items of `runs`.
    pub(super) fn sorted(runs: &[Run], count: usize, reducer: &Reducer) -> Result<Self> {
        let budget = reducer.budget;
        let mut items: Vec<Item> = budget.vec(count).context(CONTEXT)?;
        runs.iter()
            .for_each(|run| items.extend_from_slice(run.items));
        let mut spare = Vec::new();
        sort(&mut items, 0, &mut spare, budget)?;
        budget.release(spare);
        let mut values = budget.filled(count + SLACK_VALUES).context(CONTEXT)?;
        let (mut count, mut previous) = (0, u64::MAX);
        for &Item { key, value } in &items {
            // A repeated key overwrites its slot, with no branch on the data.
            count += usize::from(key != previous);
            previous = key;
            values[count - 1] = value;
        }
        let parents = reducer.link(items.iter().map(|item| item.key))?;
        budget.release(items);
        Ok(Self {
            parents,
            values,
            count,
        })
    }

    /// Drops the items of one brick, or a lower subtree, into a grid. The low bits of a key number
    /// its cell, so closing the gaps between the cells in use leaves them in order.
    pub(super) fn gridded(runs: &[Run], height: u32, reducer: &Reducer) -> Result<Self> {
        debug_assert!((1..=BRICK_HEIGHT).contains(&height));
        let cells = 1 << (3 * height);
        let mut values: Vec<Value> = reducer
            .budget
            .filled(cells + SLACK_VALUES)
            .context(CONTEXT)?;
        let mut masks = [0u8; 1 << (3 * (BRICK_HEIGHT - 1))];
        for run in runs {
            for &Item { key, value } in run.items {
                // In a lower tree, keys have no higher bits.
                let cell = key as usize % (8 * masks.len());
                values[cell] = value;
                masks[cell / 8] |= 1 << (cell % 8);
            }
        }
        let masks = &masks[..cells / 8];
        let mut parents = reducer.nodes(masks.iter().filter(|&&mask| mask != 0).count())?;
        let first_key = runs[0].items[0].key / cells as u64 * masks.len() as u64;
        let (mut count, mut found) = (0, 0);
        for (block, masks) in masks.chunks(8).enumerate() {
            if masks == [0; 8] {
                continue;
            }
            for (parent, &mask) in (8 * block..).zip(masks).filter(|&(_, &mask)| mask != 0) {
                parents.keys[found] = first_key + parent as u64;
                parents.masks[found] = mask;
                found += 1;
                count += close_gaps(&mut values, 8 * parent, count, mask);
            }
        }
        Ok(Self {
            parents,
            values,
            count,
        })
    }
}

/// Moves those of the eight values at `from` that `mask` has down to `to`, and counts them.
#[inline]
fn close_gaps(values: &mut [Value], from: usize, to: usize, mask: u8) -> usize {
    let children: [Value; 8] = std::array::from_fn(|octant| values[from..][..8][octant]);
    let (out, mut kept) = (&mut values[to..][..8], 0);
    for (octant, child) in children.into_iter().enumerate() {
        // An absent child is overwritten by the next, with no branch on the data.
        out[kept % 8] = child;
        kept += usize::from(mask >> octant & 1);
    }
    kept
}
