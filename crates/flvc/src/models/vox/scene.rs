//! The scene graph. A file can make it deep, circular, or exponentially large by sharing nodes, so
//! it is measured before it is walked, and neither recurses.

use std::collections::{HashMap, HashSet};

use super::model::Model;
use super::transform::Transform;
use crate::error::Context;
use crate::quota::Quota;
use crate::{Error, Result};

pub(super) const CONTEXT: &str = "VOX scene";
const ROOT: u32 = 0;

pub(super) enum Node {
    Transform(Transform, u32),
    Group(Vec<u32>),
    Shape(u32),
}

impl Node {
    fn children(&self) -> &[u32] {
        match self {
            Self::Transform(_, child) => std::slice::from_ref(child),
            Self::Group(children) => children,
            Self::Shape(_) => &[],
        }
    }
}

/// What a node says of whether it shows. A node that does not hides all below it.
pub(super) struct Visibility {
    pub(super) hidden: bool,
    pub(super) layer: Option<u32>,
}

struct Entry {
    node: Node,
    visibility: Visibility,
    /// Where it is in the file.
    offset: u64,
}

#[derive(Default)]
pub(super) struct Scene {
    nodes: HashMap<u32, Entry>,
    hidden_layers: HashSet<u32>,
}

/// What lies below a node once every shared node is spelled out.
#[derive(Clone, Copy)]
struct Extent {
    nodes: u64,
    voxels: u64,
}

impl Scene {
    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub(super) fn insert(&mut self, id: u32, node: Node, visibility: Visibility, offset: u64) {
        self.nodes.insert(
            id,
            Entry {
                node,
                visibility,
                offset,
            },
        );
    }

    pub(super) fn hide_layer(&mut self, layer: u32) {
        self.hidden_layers.insert(layer);
    }

    fn hides(&self, id: u32) -> bool {
        let Visibility { hidden, layer } = self.nodes[&id].visibility;
        // The root is the whole scene, whatever layer a writer has put it on.
        hidden || id != ROOT && layer.is_some_and(|layer| self.hidden_layers.contains(&layer))
    }

    /// Visits each placed model, and says whether it is hidden. Those come first, so that visible
    /// voxels replace theirs; otherwise the order is the graph's.
    pub(super) fn for_each_instance(
        &self,
        models: &[Model],
        quota: &Quota,
        mut visit: impl FnMut(&Model, Transform, bool) -> Result<()>,
    ) -> Result<()> {
        let Extent { nodes, voxels } = self.measure(models)?;
        quota.admit(CONTEXT, voxels)?;
        // The spelled-out graph bounds both the stack and the time, voxels or not.
        let spelled_out = nodes.saturating_mul(size_of::<(u32, bool, Transform)>() as u64);
        quota.budget.charge(spelled_out).context(CONTEXT)?;

        let any_hidden = self.nodes.keys().any(|&id| self.hides(id));
        for wanted in [true, false].into_iter().skip(usize::from(!any_hidden)) {
            let mut stack = vec![(ROOT, false, Transform::IDENTITY)];
            while let Some((id, hidden, outer)) = stack.pop() {
                let hidden = hidden || any_hidden && self.hides(id);
                match &self.nodes[&id].node {
                    Node::Transform(inner, child) => {
                        stack.push((*child, hidden, outer.after(*inner)))
                    }
                    Node::Group(children) => {
                        stack.extend(children.iter().rev().map(|&id| (id, hidden, outer)))
                    }
                    Node::Shape(model) if hidden == wanted => {
                        visit(&models[*model as usize], outer, hidden)?
                    }
                    Node::Shape(_) => {}
                }
            }
        }
        quota.budget.refund(spelled_out);
        Ok(())
    }

    /// The extent of the root. It also checks that all it refers to exists, and has no cycle.
    fn measure(&self, models: &[Model]) -> Result<Extent> {
        let fault = |cause: String, offset| Error::invalid(cause).within(CONTEXT).at_byte(offset);
        // `None` marks the nodes on the current path.
        let mut extents: HashMap<u32, Option<Extent>> = HashMap::new();
        let first_offset = self.nodes.values().map(|entry| entry.offset).min();
        let mut stack = vec![Step::Enter(ROOT, first_offset.unwrap_or(0))];
        let mut latest = Extent {
            nodes: 0,
            voxels: 0,
        };
        while let Some(step) = stack.pop() {
            match step {
                Step::Enter(id, referrer) => match (extents.get(&id), self.nodes.get(&id)) {
                    (Some(Some(_)), _) => {}
                    (Some(None), _) => {
                        return Err(fault(format!("node {id} contains itself"), referrer));
                    }
                    (None, None) => return Err(fault(format!("there is no node {id}"), referrer)),
                    (None, Some(Entry { node, offset, .. })) => {
                        extents.insert(id, None);
                        stack.push(Step::Leave(id));
                        stack.extend(node.children().iter().map(|&id| Step::Enter(id, *offset)));
                    }
                },
                Step::Leave(id) => {
                    let Entry { node, offset, .. } = &self.nodes[&id];
                    let voxels = match *node {
                        Node::Shape(index) => match models.get(index as usize) {
                            Some(model) => model.voxels.len() as u64,
                            None => {
                                return Err(fault(format!("there is no model {index}"), *offset));
                            }
                        },
                        _ => 0,
                    };
                    let below = node.children().iter().filter_map(|id| extents[id]);
                    latest = below.fold(Extent { nodes: 1, voxels }, |sum, child| Extent {
                        nodes: sum.nodes.saturating_add(child.nodes),
                        voxels: sum.voxels.saturating_add(child.voxels),
                    });
                    extents.insert(id, Some(latest));
                }
            }
        }
        Ok(latest)
    }
}

enum Step {
    /// A node, and the offset of the one that refers to it.
    Enter(u32, u64),
    /// A node whose children have all been measured.
    Leave(u32),
}
