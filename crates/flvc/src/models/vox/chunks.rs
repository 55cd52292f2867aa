//! The chunks of a file.
//!
//! `dot_vox::load_bytes` recurses into nested chunks, passes over broken ones in silence and forgets
//! the ids of nodes, so the chunks are walked here and dot_vox is handed one node at a time.

use nom::bytes::complete::{tag, take};
use nom::multi::{fold_many_m_n, length_data};
use nom::number::complete::le_u32;
use nom::{IResult, Parser};

use super::model::Model;
use super::scene::{Node, Scene, Visibility};
use super::transform::Transform;
use crate::error::Context;
use crate::format::VOX_MAGIC;
use crate::models::cursor::{Cursor, cells, size};
use crate::models::emitter::Emitter;
use crate::models::warning::Warning;
use crate::{Color, Error, Result};

/// A bound on the memory that dot_vox and the scene take for each byte of a node's chunk.
const NODE_EXPANSION: u64 = 64;

pub(super) struct File<'a> {
    pub(super) models: Vec<Model<'a>>,
    pub(super) palette: [Color; 256],
    pub(super) scene: Scene,
    /// The size of the next model.
    size: Option<[u32; 3]>,
}

impl<'a> File<'a> {
    pub(super) fn parse(bytes: &'a [u8], out: &mut Emitter) -> Result<Self> {
        let mut cursor = Cursor::binary(bytes, "VOX header");
        if is_slab6(cursor) {
            let cause = "this looks like a SLAB6 model, and only MagicaVoxel's .vox is read";
            return Err(Error::unsupported(cause)
                .within(cursor.context)
                .at(cursor.place()));
        }
        cursor.expect("the signature `VOX `", tag(VOX_MAGIC))?;
        let _version = cursor.read(le_u32)?;
        cursor.expect("the chunk `MAIN`", tag("MAIN"))?;
        let (own, children) = cursor.read((le_u32, le_u32))?;
        cursor.read(take(own))?;
        let declared_end = cursor.offset() as u64 + u64::from(children);

        let mut file = Self {
            models: Vec::new(),
            palette: super::default_palette(),
            scene: Scene::default(),
            size: None,
        };
        cursor.context = "VOX chunk";
        // Some writers declare too little, so whole chunks past the declared end count as well.
        loop {
            let start = cursor;
            match next_chunk(&mut cursor) {
                Ok((id, content)) => file.add(id, content, out)?,
                Err(error) if (start.offset() as u64) < declared_end => return Err(error),
                Err(_) => {
                    out.findings.ignore(start.rest);
                    return Ok(file);
                }
            }
        }
    }

    fn add(&mut self, id: &[u8], mut content: Cursor<'a>, out: &mut Emitter) -> Result<()> {
        let (budget, offset) = (&out.quota.budget, content.offset() as u64);
        match id {
            b"SIZE" => self.size = Some(content.read(size)?),
            b"XYZI" | b"TDCZ" => {
                budget
                    .reserve(&mut self.models, 1)
                    .context(content.context)?;
                self.models.push(match id {
                    b"XYZI" => Model::listed(content, self.size)?,
                    _ => Model::deflated(content, budget)?,
                });
            }
            b"RGBA" => {
                for (color, &[r, g, b, a]) in
                    self.palette.iter_mut().zip(content.rest.as_chunks().0)
                {
                    *color = Color::rgba(r, g, b, a);
                }
            }
            b"nTRN" | b"nGRP" | b"nSHP" => {
                let charge = budget.charge(NODE_EXPANSION * content.rest.len() as u64);
                charge.context(content.context)?;
                let (number, node, visibility) = node(id, content, out)?;
                self.scene.insert(number, node, visibility, offset);
            }
            b"LAYR" => {
                if let Some((layer, true)) = content.attempt((le_u32, is_hidden)) {
                    self.scene.hide_layer(layer);
                }
            }
            b"MATL" | b"MATT" if is_special_material(id, content) => {
                out.findings.warn(Warning::MaterialsDropped)
            }
            _ => {}
        }
        Ok(())
    }
}

/// A chunk's id and content. Its children, if it has any, are then read as its siblings.
fn next_chunk<'a>(cursor: &mut Cursor<'a>) -> Result<(&'a [u8], Cursor<'a>)> {
    let (id, len, _children) = cursor.read((take(4u8), le_u32, le_u32))?;
    Ok((id, cursor.part(len, cursor.context)?))
}

fn node(id: &[u8], content: Cursor, out: &mut Emitter) -> Result<(u32, Node, Visibility)> {
    let malformed = || content.invalid(format!("the {} node is malformed", id.escape_ascii()));
    // The node's own dictionary holds its name, which dot_vox refuses unless it is UTF-8.
    let mut fields = content;
    let (number, hidden) = fields.attempt((le_u32, is_hidden)).ok_or_else(malformed)?;
    let mut layer = None;
    let unnamed = [&[0; 8], fields.rest].concat();
    let (node, frames) = match id {
        b"nTRN" => {
            let (_, node) = dot_vox::parse_scene_transform(&unnamed).map_err(|_| malformed())?;
            layer = Some(node.layer_id);
            let frames = node.frames.len();
            let first = dot_vox::Frame::new(node.frames.into_iter().next().unwrap_or_default());
            (
                Node::Transform(transform(&first, content)?, node.child),
                frames,
            )
        }
        b"nGRP" => {
            let (_, node) = dot_vox::parse_scene_group(&unnamed).map_err(|_| malformed())?;
            (Node::Group(node.children), 1)
        }
        _ => {
            let (_, node) = dot_vox::parse_scene_shape(&unnamed).map_err(|_| malformed())?;
            let first = node.models.first().map(|model| Node::Shape(model.model_id));
            (first.unwrap_or(Node::Group(Vec::new())), node.models.len())
        }
    };
    if frames > 1 {
        out.findings.warn(Warning::FirstFrameOnly);
    }
    Ok((number, node, Visibility { hidden, layer }))
}

/// Passes over the dictionary of a node or a layer.
fn is_hidden(input: &[u8]) -> IResult<&[u8], bool> {
    dictionary(b"_hidden")
        .map(|value| value == Some(b"1"))
        .parse(input)
}

/// `Frame::orientation` is not used: it panics on a byte that is no rotation.
fn transform(frame: &dot_vox::Frame, content: Cursor) -> Result<Transform> {
    let value = |key| {
        frame
            .attributes
            .get(key)
            .map(|it| it.trim())
            .filter(|it| !it.is_empty())
    };
    let translation = match value("_t") {
        None => Some([0; 3]),
        Some(text) => {
            let numbers = text.split_whitespace().map(|it| it.parse().ok());
            numbers
                .collect::<Option<Vec<i32>>>()
                .and_then(|it| it.try_into().ok())
        }
    };
    let translation = translation.ok_or_else(|| content.invalid("`_t` is not three integers"))?;
    let rotation = value("_r").map(str::parse).transpose().ok();
    rotation
        .and_then(|rotation| Transform::new(rotation, translation))
        .ok_or_else(|| content.invalid("`_r` is not a rotation"))
}

/// Passes over a dictionary, and finds the value of `wanted`.
fn dictionary<'a>(wanted: &[u8]) -> impl Fn(&'a [u8]) -> IResult<&'a [u8], Option<&'a [u8]>> {
    move |input| {
        let (input, count) = le_u32.map(|count| count as usize).parse(input)?;
        let entry = (length_data(le_u32), length_data(le_u32));
        let keep = |found, (key, value)| if key == wanted { Some(value) } else { found };
        fold_many_m_n(count, count, entry, || None, keep).parse(input)
    }
}

/// Every file lists a material for each colour, as a rule the plain one.
fn is_special_material(id: &[u8], mut content: Cursor) -> bool {
    content.attempt(le_u32);
    match id {
        b"MATT" => content.attempt(le_u32).is_some_and(|kind| kind != 0),
        _ => content
            .attempt(dictionary(b"_type"))
            .flatten()
            .is_some_and(|kind| kind != b"_diffuse"),
    }
}

/// The other format with this extension: a size, a byte for each cell, and 256 colours.
fn is_slab6(mut cursor: Cursor) -> bool {
    let size = cursor.attempt(size);
    size.is_some_and(|size| cells(size) + 3 * 256 == cursor.rest.len() as u128)
}
