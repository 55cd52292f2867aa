//! MagicaVoxel: chunks that hold models, a palette, and a graph that places the models.

mod chunks;
mod model;
mod scene;
mod transform;
mod write;

use std::array::from_fn;

pub(super) use model::MAX_SIDE;
pub(super) use write::{WRITING, write};

use self::chunks::File;
use self::model::Model;
use self::scene::CONTEXT;
use self::transform::Transform;
use super::emitter::Emitter;
use super::warning::Warning;
use crate::{Attribute, Color, Error, Hidden, Region, Result, Schema};

/// The attributes of voxels that keep their place in the palette.
pub(super) fn indexed_schema() -> Schema {
    Schema::unchecked(
        [
            Attribute::position(),
            Attribute::color(),
            Attribute::palette_index(),
        ]
        .into(),
    )
}

/// The colours of a file without a palette, from index 1 on.
pub(super) fn default_palette() -> [Color; 256] {
    from_fn(|index| {
        let dot_vox::Color { r, g, b, a } = dot_vox::DEFAULT_PALETTE[index];
        Color::rgba(r, g, b, a)
    })
}

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let file = File::parse(bytes, out)?;
    out.findings.palette = Some(Box::new(file.palette));
    let colors = Colors::new(&file.palette);
    if !file.scene.is_empty() {
        let quota = out.quota;
        return file
            .scene
            .for_each_instance(&file.models, quota, |model, transform, hidden| {
                match out.options.hidden {
                    Some(Hidden::Skip) if hidden => return Ok(()),
                    None if hidden && !model.voxels.is_empty() => {
                        out.findings.warn(Warning::HiddenKept)
                    }
                    _ => {}
                }
                place(
                    model,
                    transform.after(Transform::centring(model.size)),
                    &colors,
                    out,
                )
            });
    }
    if file.models.len() > 1 {
        out.findings.warn(Warning::FirstFrameOnly);
    }
    let Some(model) = file.models.first() else {
        return Err(Error::invalid("there is no model")
            .within(CONTEXT)
            .at_byte(bytes.len() as u64));
    };
    out.quota.admit(CONTEXT, model.voxels.len() as u64)?;
    place(model, Transform::IDENTITY, &colors, out)
}

/// The palette by a voxel's index. Index 0 is empty space, so the palette starts at 1.
struct Colors {
    argb: [[u8; 4]; 256],
    /// Which entries had alpha 0, if any did. They are opaque now.
    transparent: Option<[bool; 256]>,
}

impl Colors {
    fn new(palette: &[Color; 256]) -> Self {
        let color = |index: usize| {
            index
                .checked_sub(1)
                .map_or(Color::WHITE, |entry| palette[entry])
        };
        let transparent: [_; 256] = from_fn(|index| color(index).a == 0);
        Self {
            argb: from_fn(|index| match color(index) {
                Color { a: 0, r, g, b } => Color::rgb(r, g, b).argb(),
                color => color.argb(),
            }),
            transparent: transparent.contains(&true).then_some(transparent),
        }
    }
}

fn place(model: &Model, transform: Transform, colors: &Colors, out: &mut Emitter) -> Result<()> {
    let index = |voxel: &[u8; 4]| usize::from(voxel[3]);
    let filled = || model.voxels.iter().filter(|voxel| index(voxel) != 0);
    let fits = |&[x, y, z, _]: &[u8; 4]| {
        let cell = [x, y, z].map(u32::from);
        transform.region(cell, cell).is_some()
    };
    // As a rule the two farthest cells fit, and then so do all between them.
    if !(fits(&[0; 4]) && fits(&[u8::MAX; 4]) || filled().all(fits)) {
        let cause = "a model is placed past the range of 32-bit coordinates";
        return Err(Error::invalid(cause).within(CONTEXT).at_byte(model.offset));
    }
    if colors
        .transparent
        .as_ref()
        .is_some_and(|entries| filled().any(|it| entries[index(it)]))
    {
        out.findings.warn(Warning::TransparentPalette);
    }
    if let Some(declared) = transform.region([0; 3], model.size.map(|side| side.max(1) - 1)) {
        out.findings.canvas = Region::around(out.findings.canvas, &[declared.min, declared.max]);
    }
    let (position, color) = (transform.placer(), |voxel: &[u8; 4]| {
        colors.argb[index(voxel)]
    });
    for voxels in model.voxels.split(|voxel| index(voxel) == 0) {
        if out.options.palette_index {
            out.extend(voxels, &position, |voxel| {
                let [a, r, g, b] = color(voxel);
                [a, r, g, b, voxel[3]]
            })?;
        } else {
            out.extend(voxels, &position, color)?;
        }
    }
    Ok(())
}
