//! The scene graph. A file can make it deep, circular, or exponentially large by sharing nodes, so
//! it is measured before it is walked, and neither recurses.

use std::collections::HashMap;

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

/// The nodes by id, each with its offset in the file.
#[derive(Default)]
pub(super) struct Scene(HashMap<u32, (Node, u64)>);

/// What lies below a node once every shared node is spelled out.
#[derive(Clone, Copy)]
struct Extent {
    nodes: u64,
    voxels: u64,
}

impl Scene {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn insert(&mut self, id: u32, node: Node, offset: u64) {
        self.0.insert(id, (node, offset));
    }

    /// Visits each placed model in the graph's order.
    pub(super) fn for_each_instance(
        &self,
        models: &[Model],
        quota: &Quota,
        mut visit: impl FnMut(&Model, Transform) -> Result<()>,
    ) -> Result<()> {
        let Extent { nodes, voxels } = self.measure(models)?;
        quota.admit(CONTEXT, voxels)?;
        // The spelled-out graph bounds both the stack and the time, voxels or not.
        let spelled_out = nodes.saturating_mul(size_of::<(u32, Transform)>() as u64);
        quota.budget.charge(spelled_out).context(CONTEXT)?;

        let mut stack = vec![(ROOT, Transform::IDENTITY)];
        while let Some((id, outer)) = stack.pop() {
            match &self.0[&id].0 {
                Node::Transform(inner, child) => stack.push((*child, outer.after(*inner))),
                Node::Group(children) => stack.extend(children.iter().rev().map(|&id| (id, outer))),
                Node::Shape(model) => visit(&models[*model as usize], outer)?,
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
        let first_offset = self.0.values().map(|&(_, offset)| offset).min();
        let mut stack = vec![Step::Enter(ROOT, first_offset.unwrap_or(0))];
        let mut latest = Extent {
            nodes: 0,
            voxels: 0,
        };
        while let Some(step) = stack.pop() {
            match step {
                Step::Enter(id, referrer) => match (extents.get(&id), self.0.get(&id)) {
                    (Some(Some(_)), _) => {}
                    (Some(None), _) => {
                        return Err(fault(format!("node {id} contains itself"), referrer));
                    }
                    (None, None) => return Err(fault(format!("there is no node {id}"), referrer)),
                    (None, Some((node, offset))) => {
                        extents.insert(id, None);
                        stack.push(Step::Leave(id));
                        stack.extend(node.children().iter().map(|&id| Step::Enter(id, *offset)));
                    }
                },
                Step::Leave(id) => {
                    let (node, offset) = &self.0[&id];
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
