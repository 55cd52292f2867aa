//! A part of the tree that has been coded.

use std::borrow::Cow;

use super::level::{Nodes, Reducer};
use crate::Result;

/// A stretch of the stream.
pub(super) type Piece = Cow<'static, [u8]>;

pub(super) struct Subtree {
    /// A level of one node.
    pub(super) root: Nodes,
    /// The stream below the root.
    pub(super) pieces: Vec<Piece>,
}

impl Subtree {
    /// The parent of one to eight subtrees.
    pub(super) fn join(subtrees: Vec<Self>, reducer: &Reducer) -> Result<Self> {
        let stride = reducer.codec.stride();
        let mut children = reducer.nodes(subtrees.len())?;
        let mut below = Vec::new();
        for (index, Self { root, pieces }) in subtrees.into_iter().enumerate() {
            children.keys[index] = root.keys[0];
            children.masks[index] = root.masks[0];
            children.records[index * stride..][..stride].copy_from_slice(&root.records[..stride]);
            reducer.release(root);
            below.extend(pieces);
        }
        let (root, groups) = reducer.reduce(children)?;
        let pieces = [groups.bytes.into()].into_iter().chain(below).collect();
        Ok(Self { root, pieces })
    }

    /// The stream of a whole tree, whose records have `stride` bytes.
    pub(super) fn into_stream(mut self, stride: usize) -> Vec<Piece> {
        let root = [&self.root.masks[..1], &self.root.records[..stride]].concat();
        self.pieces.insert(0, root.into());
        self.pieces
    }
}
