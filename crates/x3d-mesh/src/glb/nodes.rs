//! The hierarchy. A glTF node has one parent, so what is used twice gets nodes twice.

use glam::{DQuat, DVec3};

use super::{Gltf, json, name_len, push};
use crate::Result;
use crate::model::Part;
use crate::placement::Placement;

/// What a visit to `part` takes, as nodes and as their JSON.
pub(super) fn cost(part: &Part<'_>) -> usize {
    const NODE_COST: usize = 512;
    NODE_COST.saturating_add(name_len(part.name.as_deref()))
}

impl<'m> Gltf<'m> {
    pub(super) fn add_nodes(&mut self) -> Result<()> {
        let parts = &self.model.parts;
        let (root, mut pending) = (&parts[parts.len() - 1], Vec::new());
        let children = |part: &'m Part<'_>, parent| {
            part.children
                .iter()
                .rev()
                .map(move |&child| (&parts[child], parent))
        };
        match root.placement == Placement::IDENTITY {
            true => pending.extend(children(root, None)),
            false => pending.push((root, None)),
        }
        while let Some((part, parent)) = pending.pop() {
            let Placement {
                translation,
                rotation,
                scale,
                inner_rotation,
            } = part.placement;
            let node = json::Node {
                name: part.name.as_deref(),
                translation: (translation != DVec3::ZERO).then_some(translation.into()),
                rotation: quaternion(rotation),
                scale: (scale != DVec3::ONE).then_some(scale.into()),
                ..json::Node::default()
            };
            let mut node = self.add_node(node, parent)?;
            if let rotation @ Some(_) = quaternion(inner_rotation) {
                node = self.add_node(
                    json::Node {
                        rotation,
                        ..json::Node::default()
                    },
                    Some(node),
                )?;
            }
            // A lone shape without a name needs no node of its own, and so takes that of its group.
            let lone = match part.children[..] {
                [child] if parts[child].name.is_none() => parts[child].shape,
                _ => None,
            };
            let Some(shape) = part.shape.or(lone) else {
                pending.extend(children(part, Some(node)));
                continue;
            };
            let origin = self.model.geometries[shape.geometry].points.origin;
            if origin != DVec3::ZERO {
                let translation = Some(origin.into());
                node = self.add_node(
                    json::Node {
                        translation,
                        ..json::Node::default()
                    },
                    Some(node),
                )?;
            }
            self.root.nodes[node].mesh = Some(self.mesh(shape, part.name.as_deref())?);
        }
        Ok(())
    }

    fn add_node(&mut self, node: json::Node<'m>, parent: Option<usize>) -> Result<usize> {
        let nodes = &mut self.root.nodes;
        (nodes.try_reserve(1))
            .map_err(|_| deltapack_core::memory::exhausted::<json::Node<'_>>(nodes.len()))?;
        let added = push(nodes, node);
        match parent {
            Some(parent) => nodes[parent].children.push(added),
            None => self.root.scenes[0].nodes.push(added),
        }
        Ok(added)
    }
}

fn quaternion(rotation: DQuat) -> Option<[f64; 4]> {
    // Rounding can take a part just past 1, which glTF forbids.
    (rotation.xyz() != DVec3::ZERO).then(|| rotation.to_array().map(|part| part.clamp(-1.0, 1.0)))
}
