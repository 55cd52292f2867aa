//! One level of a tree as flat arrays, and its reduction to the level above.

use deltapack_core::Budget;

use super::context::CONTEXT;
use super::items::{Item, Records};
use crate::error::Context;
use crate::group::{COMPLETE, GroupCodec, SLACK};
use crate::{Bounds, Result};

/// The nodes of one level, in the order of their keys.
pub(super) struct Nodes {
    /// The path from the root to each node.
    pub(super) keys: Vec<u64>,
    /// The mask of each node, then slack. Voxels count as complete.
    pub(super) masks: Vec<u8>,
    /// The values of each node, then slack.
    pub(super) records: Vec<u8>,
    /// The stream has no masks for voxels.
    are_voxels: bool,
}

/// What the stream holds of the children of each node of one level.
pub(super) struct Groups {
    pub(super) bytes: Vec<u8>,
    /// One for each node, and one for the end.
    pub(super) starts: Vec<GroupStart>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct GroupStart {
    /// The offset of the node's group.
    pub(super) byte: usize,
    /// The index of the node's first child in the level below.
    pub(super) child: usize,
}

/// What every step of building one tree needs.
pub(super) struct Reducer<'a> {
    pub(super) codec: GroupCodec,
    pub(super) bounds: Bounds,
    pub(super) budget: &'a Budget,
}

impl Reducer<'_> {
    /// `count` nodes that are all zero.
    pub(super) fn nodes(&self, count: usize) -> Result<Nodes> {
        let record_bytes = count.saturating_mul(self.codec.stride());
        Ok(Nodes {
            keys: self.budget.filled(count).context(CONTEXT)?,
            masks: self.budget.filled(count + SLACK).context(CONTEXT)?,
            records: self
                .budget
                .filled(record_bytes.saturating_add(SLACK))
                .context(CONTEXT)?,
            are_voxels: false,
        })
    }

    /// The lowest level: the last of the sorted items with each key.
    pub(super) fn voxels(&self, items: &[Item], records: &Records) -> Result<Nodes> {
        let mut voxels = self.nodes(items.len())?;
        let (mut count, mut previous) = (0, u64::MAX);
        for &item in items {
            // A repeated key overwrites its slot, with no branch on the data.
            count += usize::from(item.key != previous);
            previous = item.key;
            voxels.keys[count - 1] = item.key;
            records.copy(
                item,
                &mut voxels.records[(count - 1) * self.codec.stride()..],
            );
        }
        voxels.keys.truncate(count);
        voxels.are_voxels = true;
        Ok(voxels)
    }

    /// The parents of `children`, and the groups that lead from each to its children.
    pub(super) fn reduce(&self, children: Nodes) -> Result<(Nodes, Groups)> {
        let mut parents = self.link(&children.keys)?;
        let (count, stride) = (children.keys.len(), self.codec.stride());
        let mut groups = Groups {
            bytes: self
                .budget
                .filled(count * (stride + 1) + SLACK)
                .context(CONTEXT)?,
            starts: self
                .budget
                .filled(parents.keys.len() + 1)
                .context(CONTEXT)?,
        };
        let mut at = GroupStart::default();
        for (parent, end) in groups.starts[1..].iter_mut().enumerate() {
            let siblings = parents.masks[parent].count_ones() as usize;
            let masks: [u8; 8] = bytemuck::pod_read_unaligned(&children.masks[at.child..][..8]);
            let complete = (siblings == 8) & (masks == [COMPLETE; 8]);
            if complete {
                parents.masks[parent] = COMPLETE;
            }
            if !children.are_voxels {
                groups.bytes[at.byte..][..8].copy_from_slice(&masks);
                at.byte += if complete { 0 } else { siblings };
            }
            self.codec.encode(
                &children.records[at.child * stride..],
                siblings,
                self.bounds,
                &mut parents.records[parent * stride..],
                &mut groups.bytes[at.byte..],
            );
            at.byte += siblings * stride;
            at.child += siblings;
            *end = at;
        }
        groups.bytes.truncate(at.byte);
        self.release(children);
        Ok((parents, groups))
    }

    /// The parents of sorted keys, with the octants that each has as its mask.
    fn link(&self, keys: &[u64]) -> Result<Nodes> {
        let changes = keys.windows(2).filter(|pair| (pair[0] ^ pair[1]) >> 3 != 0);
        let mut parents = self.nodes(changes.count() + 1)?;
        let (mut count, mut previous, mut mask) = (0, u64::MAX, 0u8);
        for key in keys {
            let is_first = key >> 3 != previous;
            previous = key >> 3;
            count += usize::from(is_first);
            mask = mask & u8::from(is_first).wrapping_sub(1) | 1 << (key & 7);
            parents.keys[count - 1] = previous;
            parents.masks[count - 1] = mask;
        }
        Ok(parents)
    }

    pub(super) fn release(&self, nodes: Nodes) {
        self.budget.release(nodes.keys);
        self.budget.release(nodes.masks);
        self.budget.release(nodes.records);
    }
}
