//! Vertices for corners: one for each point, and one more wherever its corners differ in a layer.

use deltapack_core::Budget;

use super::used::Used;
use super::{By, END, Layer, Topology, check_index, faces};
use crate::Result;
use crate::list::{List, Picks, Rows};

/// The vertices of a point that a corner is compared with. More would make the hub of a fan quadratic.
const MAX_COMPARED: usize = 16;
const NONE: u32 = u32::MAX;

pub(super) struct Welded<'a> {
    /// The index, with vertices for its points.
    pub(super) index: List<'a, i32>,
    /// The point of each vertex.
    pub(super) points: Picks,
    /// Each layer, with a row for each vertex.
    pub(super) layers: [Option<Rows<'a>>; 3],
}

#[derive(Clone, Copy)]
struct Vertex {
    point: u32,
    rows: [u32; 3],
    /// Another vertex of the same point.
    next: u32,
}

pub(super) fn weld<'a>(
    used: Used<'a>,
    topology: Topology,
    layers: [Option<Layer<'a>>; 3],
    budget: &Budget,
) -> Result<Welded<'a>> {
    let mut picked = [None, None, None];
    if layers
        .iter()
        .flatten()
        .all(|layer| matches!(layer.by, By::Point))
    {
        let last = used
            .points
            .len()
            .checked_sub(1)
            .map(|at| used.points.get(at));
        for (to, layer) in picked.iter_mut().zip(&layers) {
            if let (Some(layer), Some(last)) = (layer, last) {
                layer.row_of(0, 0, last)?;
                *to = Some(layer.rows.pick(&used.points, budget)?);
            }
        }
        let Used { index, points } = used;
        return Ok(Welded {
            index,
            points,
            layers: picked,
        });
    }

    let (index, vertices) = split(&used, topology, &layers, budget)?;
    let picks =
        |of: &dyn Fn(&Vertex) -> u32| budget.collect(vertices.iter().map(of)).map(Picks::These);
    for (at, layer) in layers.iter().enumerate() {
        if let Some(layer) = layer {
            picked[at] = Some(
                layer
                    .rows
                    .pick(&picks(&|vertex| vertex.rows[at])?, budget)?,
            );
        }
    }
    Ok(Welded {
        index: index.into(),
        points: match used.points {
            same if same.len() == vertices.len() => same,
            _ => picks(&|vertex| vertex.point)?,
        },
        layers: picked,
    })
}

/// The first vertex of a point has that point's place, so a mesh that needs no others keeps its numbers.
fn split(
    used: &Used<'_>,
    topology: Topology,
    layers: &[Option<Layer<'_>>; 3],
    budget: &Budget,
) -> Result<(Vec<i32>, Vec<Vertex>)> {
    let unset = Vertex {
        point: NONE,
        rows: [0; 3],
        next: NONE,
    };
    let mut vertices = budget.collect((0..used.points.len()).map(|_| unset))?;
    let mut index = budget.collect(used.index.iter().map(|_| END))?;
    let is_alike = |a: [u32; 3], b: [u32; 3]| {
        let is_same = |layer: &Layer<'_>, at: usize| layer.rows.row(a[at]) == layer.rows.row(b[at]);
        (0..3).all(|at| a[at] == b[at] || layers[at].as_ref().is_some_and(|it| is_same(it, at)))
    };
    for face in faces(&used.index, topology) {
        for (corner, &first) in (face.start..).zip(face.points) {
            let (first, mut rows) = (first as usize, [0; 3]);
            let point = used.points.get(first);
            for (row, layer) in rows.iter_mut().zip(layers) {
                if let Some(layer) = layer {
                    *row = layer.row_of(face.number, corner, point)?;
                }
            }
            if vertices[first].point == NONE {
                vertices[first] = Vertex {
                    point,
                    rows,
                    ..unset
                };
            }
            let others = |&at: &usize| {
                Some(vertices[at].next)
                    .filter(|&next| next != NONE)
                    .map(|it| it as usize)
            };
            let mut candidates = std::iter::successors(Some(first), others).take(MAX_COMPARED);
            index[corner] = match candidates.find(|&at| is_alike(vertices[at].rows, rows)) {
                Some(found) => found as i32,
                None => {
                    let added = check_index(vertices.len() as u64)? as u32;
                    let next = std::mem::replace(&mut vertices[first].next, added);
                    budget.push(&mut vertices, Vertex { point, rows, next })?;
                    added as i32
                }
            };
        }
    }
    Ok((index, vertices))
}
