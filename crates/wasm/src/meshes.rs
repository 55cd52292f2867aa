//! The meshes of a scene, for `meshes.ts` to wrap.

use std::collections::HashMap;
use std::io::Write;
use std::sync::Arc;

use deltapack_convert::data::x3d;
use deltapack_convert::options::Task;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use x3d_mesh::{Colors, Mesh, Texture, to_linear};

use crate::call::{Answer, Call, Given, Output};
use crate::failure::Result;

/// The answer's bytes are all arrays, one after the other. In its JSON, each is its start and its end.
///
/// Colours are linear, as three.js takes them.
#[wasm_bindgen]
pub fn read_meshes(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Answer> {
    let call = Call::new(Task::Read, &options)?;
    let mut outcome = x3d::read_meshes(call.open(name, bytes)?)?;
    let (mut out, mut meshes) = (call.output(), Vec::new());
    let (mut textures, mut pictures) = (HashMap::new(), Vec::new());
    for mesh in std::mem::take(&mut outcome.value) {
        let mut facts = arrays(&mesh, &mut out)?;
        if let Some(texture) = mesh.texture {
            let number = *textures
                .entry(Arc::as_ptr(&texture).addr())
                .or_insert(pictures.len());
            if number == pictures.len() {
                pictures.push(picture(&texture, &mut out)?);
            }
            facts["texture"] = number.into();
        }
        meshes.push(facts);
    }
    let mut facts = json!({});
    (facts["meshes"], facts["textures"]) = (meshes.into(), pictures.into());
    Ok(Answer::new(&outcome, facts, out.bytes))
}

fn arrays(mesh: &Mesh, out: &mut Output) -> Result<Value> {
    let mut facts = json!({ "name": mesh.name, "solid": mesh.solid });
    let [red, green, blue, opacity] = mesh.color.unwrap_or_default();
    let [r, g, b] = mesh.emissive;
    let mut material = [red, green, blue, r, g, b, opacity];
    material[..6].iter_mut().for_each(|it| *it = to_linear(*it));
    let colors = Vec::from_iter(mesh.colors.iter().flat_map(Colors::linear_channels));
    let arrays: [(&str, &[u8]); 7] = [
        ("positions", bytemuck::cast_slice(&mesh.positions)),
        ("triangles", bytemuck::cast_slice(&mesh.triangles)),
        ("lines", bytemuck::cast_slice(&mesh.lines)),
        (
            "normals",
            bytemuck::cast_slice(mesh.normals.as_deref().unwrap_or_default()),
        ),
        (
            "uv",
            bytemuck::cast_slice(mesh.uv.as_deref().unwrap_or_default()),
        ),
        ("colors", bytemuck::cast_slice(&colors)),
        ("material", bytemuck::cast_slice(&material)),
    ];
    for (key, bytes) in arrays {
        let start = out.bytes.len();
        out.write_all(bytes)?;
        facts[key] = json!([start, out.bytes.len()]);
    }
    Ok(facts)
}

/// Red, green, blue and opacity, from the bottom row up.
fn picture(texture: &Texture, out: &mut Output) -> Result<Value> {
    let start = out.bytes.len();
    for pixel in texture.pixels_upwards() {
        let opacity = if pixel.len() % 2 == 0 {
            pixel[pixel.len() - 1]
        } else {
            u8::MAX
        };
        out.write_all(&match *pixel {
            [red, green, blue, ..] => [red, green, blue, opacity],
            _ => [pixel[0], pixel[0], pixel[0], opacity],
        })?;
    }
    Ok(json!([
        start,
        out.bytes.len(),
        texture.width(),
        texture.repeats()
    ]))
}
