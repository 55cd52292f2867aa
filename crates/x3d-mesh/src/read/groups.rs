//! The hierarchy: which nodes are shown, and where.

use std::borrow::Cow;
use std::vec;

use foldhash::HashMap;
use glam::{DAffine3, DMat4, DVec3};
use x3d_fi_encoders::Node;

use super::fields::{Reader, container, holds_name, name};
use super::kinds::{GROUPS, STATEMENTS, TRANSFORMS, UNSHOWN_FIELDS, is_any, is_metadata};
use super::shapes::Shapes;
use crate::Result;
use crate::model::Part;
use crate::omitted::Role;
use crate::placement::Placement;

/// Reads each node once, however often it is used. It has a stack of its own, as `USE` nests without limit.
#[derive(Default)]
pub(super) struct Hierarchy<'a> {
    parts: Vec<Part<'a>>,
    open: Vec<Open<'a>>,
    seen: HashMap<usize, State>,
}

struct Open<'a> {
    index: usize,
    part: Part<'a>,
    unread: vec::IntoIter<Node<'a>>,
}

#[derive(Clone, Copy)]
enum State {
    Open,
    Part(usize),
    Unshown,
}

impl<'a> Hierarchy<'a> {
    /// The parts, each after its children.
    pub(super) fn read(reader: &mut Reader<'a>, shapes: &mut Shapes<'a>) -> Result<Vec<Part<'a>>> {
        let mut hierarchy = Self::default();
        let scale = DVec3::splat(reader.metres);
        hierarchy.open.push(Open {
            index: usize::MAX,
            part: empty_part(
                None,
                Placement {
                    scale,
                    ..Placement::IDENTITY
                },
            ),
            unread: top_nodes(reader).into_iter(),
        });
        while let Some(innermost) = hierarchy.open.last_mut() {
            match innermost.unread.next() {
                Some(written) => hierarchy.enter(written, reader, shapes)?,
                None => {
                    let closed = hierarchy.open.pop().expect("it was just seen");
                    hierarchy.add(closed.index, closed.part, reader)?;
                }
            }
        }
        Ok(hierarchy.parts)
    }

    fn enter(
        &mut self,
        written: Node<'a>,
        reader: &mut Reader<'a>,
        shapes: &mut Shapes<'a>,
    ) -> Result<()> {
        let Some(node) = reader.resolve(written) else {
            return Ok(());
        };
        let index = node.index();
        match self.seen.get(&index) {
            Some(State::Open) => reader.omitted.add(Role::Content, "circular USE node", 1),
            Some(&State::Part(part)) => self.adopt(part),
            Some(State::Unshown) => {}
            None => {
                self.seen.insert(index, State::Unshown);
                let is_group = is_any(node, &TRANSFORMS) || is_any(node, &GROUPS);
                if !is_group && !node.is("Shape") {
                    reader.omit(node);
                } else if !is_visible(node, reader) {
                } else if is_group {
                    self.seen.insert(index, State::Open);
                    let part = empty_part(name(node), placement(node, reader));
                    let unread = shown_children(node, reader).into_iter();
                    self.open.push(Open {
                        index,
                        part,
                        unread,
                    });
                } else if let shape @ Some(_) = shapes.read(node, reader)? {
                    let part = empty_part(name(node), Placement::IDENTITY);
                    self.add(index, Part { shape, ..part }, reader)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, index: usize, part: Part<'a>, reader: &Reader<'_>) -> Result<()> {
        self.seen.insert(index, State::Part(self.parts.len()));
        self.adopt(self.parts.len());
        Ok(reader.budget.push(&mut self.parts, part)?)
    }

    fn adopt(&mut self, child: usize) {
        if let Some(parent) = self.open.last_mut() {
            parent.part.children.push(child);
        }
    }
}

fn empty_part(name: Option<Cow<'_, str>>, placement: Placement) -> Part<'_> {
    Part {
        name,
        placement,
        shape: None,
        children: Vec::new(),
    }
}

/// What stands in the `Scene`. A file may also be a lone node.
fn top_nodes<'a>(reader: &mut Reader<'a>) -> Vec<Node<'a>> {
    let mut nodes = vec![reader.scene.root()];
    while let [only] = nodes[..]
        && is_any(only, &["X3D", "Scene"])
    {
        nodes = shown_children(only, reader);
    }
    nodes
}

/// `render` is x3dom's word for it.
fn is_visible(node: Node<'_>, reader: &mut Reader<'_>) -> bool {
    let listed_for_children = node.is("CADLayer") && layer_visibility(node).is_some();
    (listed_for_children || reader.switch(node, "visible", true))
        && reader.switch(node, "render", true)
}

/// Before X3D 4, the `visible` of a `CADLayer` has a value for each child.
fn layer_visibility(layer: Node<'_>) -> Option<Cow<'_, [bool]>> {
    layer.get("visible")?.bools().filter(|list| list.len() > 1)
}

fn shown_children<'a>(group: Node<'a>, reader: &mut Reader<'a>) -> Vec<Node<'a>> {
    let mut children = Vec::new();
    for written in group.children().filter(|&it| !is_any(it, &STATEMENTS)) {
        match container(written) {
            _ if holds_name(written) => {}
            field if field == Some("metadata") || is_metadata(written) => reader.omit(written),
            Some(field) if UNSHOWN_FIELDS.contains(&field) => {}
            _ => children.push(written),
        }
    }
    if group.is("LOD") {
        children.truncate(1);
    } else if group.is("Switch") {
        let choice = reader.number(group, "whichChoice", -1.0);
        let chosen = children.get(choice as usize).filter(|_| choice >= 0.0);
        children = Vec::from_iter(chosen.copied());
    } else if let Some(visible) = group
        .is("CADLayer")
        .then(|| layer_visibility(group))
        .flatten()
    {
        let mut visible = visible.iter();
        children.retain(|_| visible.next() != Some(&false));
    }
    children
}

fn placement(node: Node<'_>, reader: &mut Reader<'_>) -> Placement {
    if is_any(node, &TRANSFORMS) {
        Placement::of_transform(
            reader.numbers(node, "translation", [0.0; 3]).into(),
            reader.numbers(node, "center", [0.0; 3]).into(),
            reader.rotation(node, "rotation"),
            reader.numbers(node, "scale", [1.0; 3]).into(),
            reader.rotation(node, "scaleOrientation"),
        )
    } else if node.is("MatrixTransform") {
        let columns = reader.numbers(node, "matrix", DMat4::IDENTITY.to_cols_array());
        Placement::of_affine(DAffine3::from_mat4(DMat4::from_cols_array(&columns)))
    } else {
        Placement::IDENTITY
    }
}
