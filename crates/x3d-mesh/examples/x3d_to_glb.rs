//! Converts a scene to glTF: `cargo run --example x3d_to_glb scene.x3db scene.glb`

use std::{env, fs};

use x3d_mesh::Model;
use x3d_mesh::x3d_fi_encoders::{Scene, decode};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &Vec::from_iter(env::args_os())[..] else {
        return Err("usage: x3d_to_glb SCENE OUT.glb".into());
    };
    let scene = Scene::new(decode(&fs::read(input)?)?);
    let model = Model::new(&scene)?;
    fs::write(output, model.to_glb()?)?;
    if !model.omitted().is_empty() {
        eprintln!("left out: {}", model.omitted());
    }
    Ok(())
}
