//! Stretches of items that are in order, brick by brick. Within a brick the order does not matter.

use deltapack_core::{Budget, parallel};

use super::items::Item;
use super::sort::sort;
use crate::Result;

/// A brick is a subtree of this height, 32 cells along each side. It is never cut.
pub(super) const BRICK_HEIGHT: u32 = 5;

/// A block is sorted if its items stay in one brick for fewer than this many, on average.
const MIN_MEAN_STAY: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) items: &'a [Item],
    /// The first and the last key, which most splits need no more than.
    ends: [u64; 2],
}

impl<'a> Run<'a> {
    fn new(items: &'a [Item]) -> Self {
        let ends = [items[0].key, items[items.len() - 1].key];
        Self { items, ends }
    }
}

/// Places the items in a tree at `offset`, and cuts them into runs, the oldest first.
pub(super) fn of<'a>(
    blocks: &'a mut [Vec<Item>],
    offset: [i32; 3],
    budget: &Budget,
) -> Result<Vec<Run<'a>>> {
    // New memory costs more than sorting in it, so several blocks share their working room.
    let share = blocks.len().div_ceil(parallel::threads()).clamp(1, 8);
    let shares = parallel::map(blocks.chunks_mut(share).collect(), |blocks| {
        let (mut runs, mut spare) = (Vec::new(), Vec::new());
        for block in blocks {
            add_runs(block, offset, &mut spare, budget, &mut runs)?;
        }
        budget.release(spare);
        Ok(runs)
    });
    Ok(shares.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// Voxels in scan order stay in each brick for a while. Each stay is then a run, and nothing moves.
fn add_runs<'a>(
    block: &'a mut Vec<Item>,
    offset: [i32; 3],
    spare: &mut Vec<Item>,
    budget: &Budget,
    runs: &mut Vec<Run<'a>>,
) -> Result<()> {
    let brick = |item: &Item| item.key >> (3 * BRICK_HEIGHT);
    let (mut stays, mut previous) = (0, u64::MAX);
    for item in block.iter_mut() {
        item.place(offset);
        stays += usize::from(brick(item) != previous);
        previous = brick(item);
    }
    if stays * MIN_MEAN_STAY > block.len() {
        sort(block, 3 * BRICK_HEIGHT, spare, budget)?;
        runs.push(Run::new(block));
    } else {
        runs.extend(block.chunk_by(|a, b| brick(a) == brick(b)).map(Run::new));
    }
    Ok(())
}

/// The runs of each octant that has any, in a subtree higher than a brick. They keep their order.
pub(super) fn split(runs: Vec<Run>, height: u32) -> Vec<Vec<Run>> {
    let octant = |key: u64| (key >> (3 * (height - 1))) as usize % 8;
    let mut octants = vec![Vec::new(); 8];
    for mut run in runs {
        while let [first, last] = run.ends.map(octant)
            && first != last
        {
            let len = run.items.partition_point(|item| octant(item.key) == first);
            octants[first].push(Run::new(&run.items[..len]));
            run = Run::new(&run.items[len..]);
        }
        octants[octant(run.ends[0])].push(run);
    }
    octants.retain(|runs| !runs.is_empty());
    octants
}
