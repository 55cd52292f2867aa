//! The voxels of a model, for `voxels.ts` to wrap.

use std::io::Write;

use deltapack_convert::data::voxels;
use deltapack_convert::options::Task;
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::call::{Answer, Call, Given};
use crate::failure::Result;

/// The answer's bytes are the positions, and then the values of each attribute. In its JSON, an
/// attribute is its name, its type, the values of each voxel, and its modifiers.
#[wasm_bindgen]
pub fn read_voxels(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Answer> {
    let call = Call::new(Task::Read, &options)?;
    let outcome = voxels::read(call.open(name, bytes)?)?;
    let (volume, mut out, mut attributes) = (&outcome.value, call.output(), Vec::new());
    out.write_all(bytemuck::cast_slice(volume.positions()))?;
    for it in volume
        .schema()
        .attributes()
        .iter()
        .filter(|it| it.name() != "position")
    {
        out.write_all(&volume.get_bytes(it.name())?)?;
        attributes.push(json!([
            it.name(),
            it.ty().to_string(),
            it.cardinality(),
            it.modifiers()
        ]));
    }
    let mut facts = json!({ "count": volume.len() });
    facts["attributes"] = attributes.into();
    Ok(Answer::new(&outcome, facts, out.bytes))
}
