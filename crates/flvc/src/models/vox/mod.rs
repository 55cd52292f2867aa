//! MagicaVoxel: chunks that hold models, a palette, and a graph that places the models.

mod chunks;
mod model;
mod scene;
mod transform;
mod write;

pub(super) use write::{WRITING, write};

use self::chunks::File;
use self::model::Model;
use self::scene::CONTEXT;
use self::transform::Transform;
use super::Warning;
use super::emitter::Emitter;
use crate::{Color, Error, Result};

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let file = File::parse(bytes, out)?;
    if !file.scene.is_empty() {
        let quota = out.quota;
        return file
            .scene
            .for_each_instance(&file.models, quota, |model, transform| {
                place(
                    model,
                    transform.after(Transform::centring(model.size)),
                    &file.palette,
                    out,
                )
            });
    }
    if file.models.len() > 1 {
        out.warn(Warning::FirstFrameOnly);
    }
    let Some(model) = file.models.first() else {
        return Err(Error::invalid("there is no model")
            .within(CONTEXT)
            .at_byte(bytes.len() as u64));
    };
    out.quota.admit(CONTEXT, model.voxels.len() as u64)?;
    place(model, Transform::IDENTITY, &file.palette, out)
}

fn place(
    model: &Model,
    transform: Transform,
    palette: &[Color; 256],
    out: &mut Emitter,
) -> Result<()> {
    for &[x, y, z, index] in model.voxels.iter() {
        // Index 0 is empty space, so the palette starts at 1.
        let Some(entry) = index.checked_sub(1) else {
            continue;
        };
        let mut color = palette[usize::from(entry)];
        if color.a == 0 {
            out.warn(Warning::TransparentPalette);
            color.a = u8::MAX;
        }
        let Some(position) = transform.cell([x, y, z]) else {
            let cause = "a model is placed past the range of 32-bit coordinates";
            return Err(Error::invalid(cause).within(CONTEXT).at_byte(model.offset));
        };
        out.push(position, color)?;
    }
    Ok(())
}
