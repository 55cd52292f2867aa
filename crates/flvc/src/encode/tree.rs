//! From items to the stream. The tree is cut into subtrees that fit in cache, which are put in
//! order and reduced in parallel.

use deltapack_core::{Budget, parallel};

use super::context::CONTEXT;
use super::items::{Items, Records};
use super::leaves::Leaves;
use super::level::{Groups, Reducer};
use super::runs::{self, BRICK_HEIGHT, Run};
use super::subtree::{Piece, Subtree};
use crate::error::Context;
use crate::group::GroupCodec;
use crate::{Bounds, Header, Result};

/// A subtree of more items is cut into its octants.
const MAX_SUBTREE_ITEMS: usize = 1 << 15;

/// A subtree is dense if it has an item for so many cells. It is cut into bricks, which need no sort.
const DENSE: u64 = 64;

/// The stream, in pieces.
pub(super) fn build(
    header: &Header,
    mut items: Items,
    bounds: Bounds,
    budget: &Budget,
) -> Result<Vec<Piece>> {
    if header.is_empty() {
        return Ok(Vec::new());
    }
    let runs = runs::of(&mut items.blocks, header.offset(), budget)?;
    let builder = Builder {
        records: &items.records,
        reducer: Reducer {
            codec: GroupCodec::new(header),
            bounds,
            budget,
        },
    };
    let tree = builder.subtree(runs, header.depth())?;
    items
        .blocks
        .into_iter()
        .for_each(|block| budget.release(block));
    budget.release(items.records.bytes);
    Ok(tree.into_stream(header.schema().stride()))
}

struct Builder<'a> {
    records: &'a Records,
    reducer: Reducer<'a>,
}

impl Builder<'_> {
    /// The subtree of `runs`, the oldest of which is first.
    fn subtree(&self, runs: Vec<Run>, height: u32) -> Result<Subtree> {
        let count = runs.iter().map(|run| run.items.len()).sum();
        let dense = count as u64 >= (1 << (3 * height)) / DENSE;
        if height <= BRICK_HEIGHT && dense {
            self.flat(Leaves::gridded(&runs, height, &self.reducer)?, height)
        } else if height <= BRICK_HEIGHT || !dense && count <= MAX_SUBTREE_ITEMS {
            self.flat(Leaves::sorted(&runs, count, &self.reducer)?, height)
        } else {
            let octants = runs::split(runs, height);
            let children = parallel::map(octants, |runs| self.subtree(runs, height - 1));
            Subtree::join(children.into_iter().collect::<Result<_>>()?, &self.reducer)
        }
    }

    /// Reduces `leaves` level by level.
    fn flat(&self, leaves: Leaves, height: u32) -> Result<Subtree> {
        let (budget, mut nodes) = (self.reducer.budget, leaves.parents);
        let records = self.records.resolve(leaves.values, leaves.count, budget)?;
        let mut levels = vec![
            self.reducer
                .groups(&mut nodes, leaves.count, None, &records)?,
        ];
        budget.release(records);
        for _ in 1..height {
            let groups;
            (nodes, groups) = self.reducer.reduce(nodes)?;
            levels.push(groups);
        }
        let len = levels.iter().map(|groups| groups.bytes.len()).sum();
        let mut stream = budget.vec(len).context(CONTEXT)?;
        write_depth_first(&levels, 0..1, &mut stream);
        for groups in levels {
            budget.release(groups.bytes);
            budget.release(groups.starts);
        }
        Ok(Subtree {
            root: nodes,
            pieces: vec![stream.into()],
        })
    }
}

/// Appends the group of each of `nodes`, which belong to the last level, and all below it.
fn write_depth_first(levels: &[Groups], nodes: std::ops::Range<usize>, out: &mut Vec<u8>) {
    let Some((Groups { bytes, starts }, below)) = levels.split_last() else {
        return;
    };
    if below.is_empty() {
        // Nothing stands between the groups of voxels.
        return out.extend_from_slice(&bytes[starts[nodes.start].byte..starts[nodes.end].byte]);
    }
    for node in nodes {
        let (start, end) = (starts[node], starts[node + 1]);
        out.extend_from_slice(&bytes[start.byte..end.byte]);
        write_depth_first(below, start.child..end.child, out);
    }
}
