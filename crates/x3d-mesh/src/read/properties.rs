//! The nodes inside a geometry: its points, colours, normals and texture coordinates.

use x3d_fi_encoders::Node;

use super::fields::Reader;
use crate::Result;
use crate::geometry::{Draft, Points};
use crate::list::Rows;

/// An empty list counts as none, but for the points.
#[derive(Default)]
pub(super) struct Properties<'a> {
    pub(super) points: Option<Points<'a>>,
    pub(super) colors: Option<Rows<'a>>,
    pub(super) normals: Option<Rows<'a>>,
    pub(super) uv: Option<Rows<'a>>,
}

impl<'a> Properties<'a> {
    pub(super) fn read(geometry: Node<'a>, reader: &mut Reader<'a>) -> Result<Self> {
        let mut found = Self::default();
        for (_, mut child) in reader.children(geometry) {
            if child.is("MultiTextureCoordinate") {
                child = child.children().next().map_or(child, Node::resolve);
            }
            if child.is("Coordinate") || child.is("CoordinateDouble") {
                found.points = Some(points(child, reader)?);
            } else if child.is("Color") && child.get("point").is_none() {
                // Under `point`, VTK has the colours of some points, and does not say of which.
                found.colors = rows(child, "color", 3, reader)?;
            } else if child.is("ColorRGBA") {
                found.colors = rows(child, "color", 4, reader)?;
            } else if child.is("Normal") {
                found.normals = rows(child, "vector", 3, reader)?;
            } else if child.is("TextureCoordinate") {
                found.uv = rows(child, "point", 2, reader)?;
            } else {
                reader.omit(child);
            }
        }
        Ok(found)
    }
}

fn points<'a>(node: Node<'a>, reader: &mut Reader<'a>) -> Result<Points<'a>> {
    if let Some(known) = reader.points.get(&node.index()) {
        return Ok(known.clone());
    }
    let points = match node.is("Coordinate") {
        true => Points::of_singles(reader.tuples(node, "point", 3)?),
        false => Points::of_doubles(reader.tuples(node, "point", 3)?, &reader.budget)?,
    };
    reader.points.insert(node.index(), points.clone());
    Ok(points)
}

fn rows<'a>(
    node: Node<'a>,
    field: &str,
    width: usize,
    reader: &mut Reader<'a>,
) -> Result<Option<Rows<'a>>> {
    let rows = match reader.rows.get(&node.index()) {
        Some(known) => known.clone(),
        None => reader.tuples(node, field, width)?,
    };
    reader.rows.insert(node.index(), rows.clone());
    Ok((rows.len() > 0).then_some(rows))
}

/// How the faces of `node` are wound and shown.
pub(super) fn read_sides(node: Node<'_>, draft: &mut Draft<'_>, reader: &mut Reader<'_>) {
    draft.ccw = reader.switch(node, "ccw", true);
    draft.convex = reader.switch(node, "convex", true);
    draft.solid = reader.switch(node, "solid", true);
    draft.crease_angle = reader.angle(node, "creaseAngle");
}
