//! One level of a tree as flat arrays, and its reduction to the level above.

use deltapack_core::Budget;

use super::context::CONTEXT;
use crate::error::Context;
use crate::group::{COMPLETE, GroupCodec, SLACK};
use crate::{Bounds, Result};

/// The nodes of one level, in the order of their keys.
pub(super) struct Nodes {
    /// The path from the root to each node.
    pub(super) keys: Vec<u64>,
    /// The mask of each node, then slack.
    pub(super) masks: Vec<u8>,
    /// The values of each node, then slack.
    pub(super) records: Vec<u8>,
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
        })
    }

    /// The parents of `children`, and the groups that lead from each to its children.
    pub(super) fn reduce(&self, children: Nodes) -> Result<(Nodes, Groups)> {
        let mut parents = self.link(children.keys.iter().copied())?;
        let (count, masks) = (children.keys.len(), Some(&children.masks[..]));
        let groups = self.groups(&mut parents, count, masks, &children.records)?;
        self.release(children);
        Ok((parents, groups))
    }

    /// Codes `count` children, and gives their parents values and final masks. Voxels have no masks.
    #[inline]
    pub(super) fn groups(
        &self,
        parents: &mut Nodes,
        count: usize,
        masks: Option<&[u8]>,
        records: &[u8],
    ) -> Result<Groups> {
        let stride = self.codec.stride();
        let mut groups = Groups {
            bytes: self
                .budget
                .filled(count * (stride + usize::from(masks.is_some())) + SLACK)
                .context(CONTEXT)?,
            starts: self
                .budget
                .filled(parents.keys.len() + 1)
                .context(CONTEXT)?,
        };
        let mut at = GroupStart::default();
        for (parent, end) in groups.starts[1..].iter_mut().enumerate() {
            let siblings = parents.masks[parent].count_ones() as usize;
            let mut complete = siblings == 8;
            if let Some(masks) = masks {
                let masks = &masks[at.child..][..8];
                complete &= masks == [COMPLETE; 8];
                groups.bytes[at.byte..][..8].copy_from_slice(masks);
                at.byte += if complete { 0 } else { siblings };
            }
            if complete {
                parents.masks[parent] = COMPLETE;
            }
            self.codec.encode(
                &records[at.child * stride..],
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
        Ok(groups)
    }

    /// The parents of sorted keys, with the octants that each has as its mask.
    pub(super) fn link(&self, keys: impl Iterator<Item = u64> + Clone) -> Result<Nodes> {
        let pairs = keys.clone().zip(keys.clone().skip(1));
        let changes = pairs.filter(|(key, next)| (key ^ next) >> 3 != 0);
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
