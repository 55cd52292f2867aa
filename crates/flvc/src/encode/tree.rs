//! From items to the stream. The tree is cut into subtrees that fit in cache, which are sorted and
//! reduced in parallel.

use deltapack_core::{Budget, parallel};

use super::context::CONTEXT;
use super::items::{Item, Items, Records};
use super::level::{Groups, Nodes, Reducer};
use super::sort::sort;
use crate::error::Context;
use crate::group::GroupCodec;
use crate::{Bounds, Header, Result};

/// A subtree of more items is cut into its octants.
const MAX_SUBTREE_ITEMS: usize = 1 << 15;

/// A subtree of this height is never cut, so blocks need no order within one.
const MIN_SUBTREE_HEIGHT: u32 = 5;

/// The stream, in pieces.
pub(super) fn build(
    header: &Header,
    items: Items,
    bounds: Bounds,
    budget: &Budget,
) -> Result<Vec<Vec<u8>>> {
    if header.is_empty() {
        return Ok(Vec::new());
    }
    let blocks = parallel::map(items.blocks, |mut block| {
        let offset = header.offset();
        block.iter_mut().for_each(|item| item.place(offset));
        sort(&mut block, 3 * MIN_SUBTREE_HEIGHT, budget).map(|()| block)
    });
    let blocks = blocks.into_iter().collect::<Result<Vec<_>>>()?;
    let builder = Builder {
        records: &items.records,
        reducer: Reducer {
            codec: GroupCodec::new(header),
            bounds,
            budget,
        },
    };
    let runs = blocks.iter().map(Vec::as_slice).collect();
    let Subtree { root, mut pieces } = builder.subtree(runs, header.depth())?;
    let record = &root.records[..header.schema().stride()];
    pieces.insert(0, [&root.masks[..1], record].concat());
    blocks.into_iter().for_each(|block| budget.release(block));
    budget.release(items.records.bytes);
    Ok(pieces)
}

struct Subtree {
    /// A level of one node.
    root: Nodes,
    /// The stream below the root.
    pieces: Vec<Vec<u8>>,
}

struct Builder<'a> {
    records: &'a Records,
    reducer: Reducer<'a>,
}

impl Builder<'_> {
    /// The subtree of `runs`: the part of each block that lies in it, oldest first.
    fn subtree(&self, runs: Vec<&[Item]>, height: u32) -> Result<Subtree> {
        let count = runs.iter().map(|run| run.len()).sum();
        if count <= MAX_SUBTREE_ITEMS || height <= MIN_SUBTREE_HEIGHT {
            return self.flat(&runs, count, height);
        }
        let children = parallel::map(split(runs, height), |runs| self.subtree(runs, height - 1));
        self.join(children.into_iter().collect::<Result<_>>()?)
    }

    fn flat(&self, runs: &[&[Item]], count: usize, height: u32) -> Result<Subtree> {
        let budget = self.reducer.budget;
        let mut items = budget.vec(count).context(CONTEXT)?;
        runs.iter().for_each(|run| items.extend_from_slice(run));
        sort(&mut items, 0, budget)?;
        let mut nodes = self.reducer.voxels(&items, self.records)?;
        budget.release(items);

        let mut levels = Vec::new();
        for _ in 0..height {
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
            pieces: vec![stream],
        })
    }

    /// The parent of up to eight subtrees.
    fn join(&self, subtrees: Vec<Subtree>) -> Result<Subtree> {
        let stride = self.reducer.codec.stride();
        let mut children = self.reducer.nodes(subtrees.len())?;
        let mut below = Vec::new();
        for (index, Subtree { root, pieces }) in subtrees.into_iter().enumerate() {
            children.keys[index] = root.keys[0];
            children.masks[index] = root.masks[0];
            children.records[index * stride..][..stride].copy_from_slice(&root.records[..stride]);
            self.reducer.release(root);
            below.extend(pieces);
        }
        let (root, groups) = self.reducer.reduce(children)?;
        let pieces = [groups.bytes].into_iter().chain(below).collect();
        Ok(Subtree { root, pieces })
    }
}

/// The runs of each octant that has any.
fn split(runs: Vec<&[Item]>, height: u32) -> Vec<Vec<&[Item]>> {
    let octant = |item: &Item| (item.key >> (3 * (height - 1))) as usize % 8;
    let mut octants = vec![Vec::new(); 8];
    for mut run in runs {
        while let Some(first) = run.first().map(octant) {
            let head;
            (head, run) = run.split_at(run.partition_point(|item| octant(item) == first));
            octants[first].push(head);
        }
    }
    octants.retain(|runs| !runs.is_empty());
    octants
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
