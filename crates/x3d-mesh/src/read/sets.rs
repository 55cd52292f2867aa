//! The geometries that list their points: faces, triangles, strips, fans, quads, lines and points.

use std::f32::consts::PI;

use deltapack_core::Budget;
use deltapack_core::message::counted;
use x3d_fi_encoders::Node;

use super::fields::Reader;
use super::properties::{Properties, read_sides};
use crate::geometry::{By, Draft, END, Layer, Topology, check_index};
use crate::list::{List, Rows};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Set {
    order: Order,
    form: Form,
}

/// Where a set says which points it takes.
#[derive(Clone, Copy)]
enum Order {
    /// This field has their numbers.
    Index(&'static str),
    /// They are taken in turn, in runs whose lengths this field has.
    Counts(&'static str),
    InTurn,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Polygons,
    /// Faces with this many corners, and no mark between them.
    Fixed(usize),
    Strips,
    Fans,
    Lines,
    Points,
}

const SETS: [(&str, Order, Form); 12] = [
    ("IndexedFaceSet", Order::Index("coordIndex"), Form::Polygons),
    ("IndexedLineSet", Order::Index("coordIndex"), Form::Lines),
    ("IndexedTriangleSet", Order::Index("index"), Form::Fixed(3)),
    ("IndexedQuadSet", Order::Index("index"), Form::Fixed(4)),
    (
        "IndexedTriangleStripSet",
        Order::Index("index"),
        Form::Strips,
    ),
    ("IndexedTriangleFanSet", Order::Index("index"), Form::Fans),
    ("TriangleSet", Order::InTurn, Form::Fixed(3)),
    ("QuadSet", Order::InTurn, Form::Fixed(4)),
    (
        "TriangleStripSet",
        Order::Counts("stripCount"),
        Form::Strips,
    ),
    ("TriangleFanSet", Order::Counts("fanCount"), Form::Fans),
    ("LineSet", Order::Counts("vertexCount"), Form::Lines),
    ("PointSet", Order::InTurn, Form::Points),
];

impl Set {
    pub(super) fn of(node: Node<'_>) -> Option<Self> {
        let &(_, order, form) = SETS.iter().find(|set| node.is(set.0))?;
        Some(Self { order, form })
    }

    /// `None` if it has no points.
    pub(super) fn draft<'a>(
        self,
        node: Node<'a>,
        reader: &mut Reader<'a>,
        budget: &Budget,
    ) -> Result<Option<Draft<'a>>> {
        let Properties {
            points,
            colors,
            normals,
            uv,
        } = Properties::read(node, reader)?;
        let Some(points) = points else {
            return Ok(None);
        };
        let count = points.len();
        let listed = self.listed(node, count, reader, budget)?;
        let (topology, (index, runs)) = match self.form {
            Form::Points => (Topology::Points, (listed, None)),
            Form::Lines => (Topology::Lines, (listed, None)),
            Form::Polygons => (Topology::Triangles, (listed, None)),
            Form::Fixed(corners) => (
                Topology::Triangles,
                (marked(&listed, corners, budget)?, None),
            ),
            form => (Topology::Triangles, unrolled(&listed, form, budget)?),
        };
        let mut draft = Draft::new(topology, index, points);
        let is_surface = topology == Topology::Triangles;
        let is_smooth = reader.switch(node, "normalPerVertex", true);
        if is_surface {
            read_sides(node, &mut draft, reader);
            draft.crease_angle = match self.form {
                _ if !is_smooth => 0.0,
                Form::Polygons => draft.crease_angle,
                // These faces share no point, so they are flat.
                Form::Fixed(_) if matches!(self.order, Order::InTurn) => 0.0,
                _ => PI,
            };
        }
        let colors_per_vertex =
            topology == Topology::Points || reader.switch(node, "colorPerVertex", true);
        let mut layer = |rows: Rows<'a>, noun, field, per_vertex| -> Result<Layer<'a>> {
            let own = match self.order {
                Order::Index("coordIndex") => reader.indices(node, field)?,
                _ => List::default(),
            };
            let by = match (per_vertex, &runs) {
                (true, _) if own.is_empty() => By::Point,
                (true, _) => By::Corner(own, field),
                // X_ITE takes one for each triangle. With fewer, the file means one for each strip or fan.
                (false, Some(runs)) if rows.len() < runs.len() => {
                    By::FaceIndex(runs.clone(), "a strip or fan")
                }
                (false, _) if own.is_empty() => By::Face,
                (false, _) => By::FaceIndex(own, field),
            };
            Ok(Layer { rows, noun, by })
        };
        if let Some(colors) = colors {
            draft.colors = Some(layer(colors, "colour", "colorIndex", colors_per_vertex)?);
        }
        // VTK leaves the normals of faces in a wireframe, where they belong to nothing.
        if let Some(normals) = normals.filter(|it| is_surface || it.len() == count) {
            draft.normals = Some(layer(
                normals,
                "normal",
                "normalIndex",
                is_smooth || !is_surface,
            )?);
        }
        if let Some(uv) = uv.filter(|_| is_surface) {
            draft.uv = Some(layer(uv, "texture coordinate", "texCoordIndex", true)?);
        }
        Ok(Some(draft))
    }

    /// The numbers of its points, all below `count`.
    fn listed<'a>(
        self,
        node: Node<'a>,
        count: usize,
        reader: &mut Reader<'a>,
        budget: &Budget,
    ) -> Result<List<'a, i32>> {
        check_index(count as u64)?;
        match self.order {
            Order::InTurn => Ok(budget.collect(0..count as i32)?.into()),
            Order::Counts(field) => in_runs(&reader.indices(node, field)?, field, count, budget),
            Order::Index(field) => {
                let index = reader.indices(node, field)?;
                let least = if matches!(self.form, Form::Fixed(_)) {
                    0
                } else {
                    END
                };
                let is_wrong = |&point: &i32| (point < least) | (point >= count as i32);
                // Without an early exit, the loop is vectorized.
                if !index.iter().fold(false, |any, point| any | is_wrong(point)) {
                    return Ok(index);
                }
                let at = index.iter().take_while(|point| !is_wrong(point)).count();
                let points = counted(count, "point");
                Err(Error::invalid(format!(
                    "{field}[{at}] is {}, but the node has {points}",
                    index[at]
                )))
            }
        }
    }
}

/// The points in turn, with a mark after each run.
fn in_runs<'a>(
    lengths: &[i32],
    field: &str,
    count: usize,
    budget: &Budget,
) -> Result<List<'a, i32>> {
    if let Some(at) = lengths.iter().position(|&length| length < 0) {
        return Err(Error::invalid(format!("{field}[{at}] is {}", lengths[at])));
    }
    let total: u64 = lengths.iter().map(|&length| length as u64).sum();
    if total > count as u64 {
        let points = counted(count, "point");
        return Err(Error::invalid(format!(
            "{field} adds up to {total}, but the node has {points}"
        )));
    }
    let (mut index, mut start) = (budget.vec(total as usize + lengths.len())?, 0);
    for &length in lengths {
        index.extend((start..start + length).chain([END]));
        start += length;
    }
    Ok(index.into())
}

/// With a mark after each face. X3D ignores what is left over.
fn marked<'a>(listed: &[i32], corners: usize, budget: &Budget) -> Result<List<'a, i32>> {
    let mut index = budget.vec(listed.len() / corners * (corners + 1))?;
    for face in listed.chunks_exact(corners) {
        index.extend(face);
        index.push(END);
    }
    Ok(index.into())
}

/// The triangles of strips or fans, and the strip or fan that each is from.
fn unrolled<'a>(
    listed: &[i32],
    form: Form,
    budget: &Budget,
) -> Result<(List<'a, i32>, Option<List<'a, i32>>)> {
    let mut triangles: Vec<[i32; 4]> = budget.vec(listed.len())?;
    let mut runs = budget.vec(listed.len())?;
    for (number, run) in (0..).zip(listed.split(|&point| point == END)) {
        for (step, three) in run.windows(3).enumerate() {
            triangles.push(match form {
                Form::Fans => [run[0], three[1], three[2], END],
                _ if step % 2 == 0 => [three[0], three[1], three[2], END],
                _ => [three[1], three[0], three[2], END],
            });
            runs.push(number);
        }
    }
    Ok((triangles.into_flattened().into(), Some(runs.into())))
}
