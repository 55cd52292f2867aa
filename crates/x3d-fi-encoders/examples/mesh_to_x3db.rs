//! Builds a scene from a mesh in memory, and saves it: a wavy surface, shown twice.
//!
//! `cargo run --example mesh_to_x3db -- waves.x3db`. A name that ends in `.gz` is gzipped.

use std::{env, fs, io};

use x3d_fi_encoders::{Gzip, NodeBuilder, WriteOptions, encode_with};

/// The points along each side of the surface.
const SIDE: i32 = 100;

fn main() -> io::Result<()> {
    let path = env::args().nth(1).unwrap_or_else(|| "waves.x3db".into());
    let copy = NodeBuilder::new("Transform")
        .with_field("translation", [0, 2, 0])
        .with_child(NodeBuilder::new("Shape").with_field("USE", "Waves"));
    let scene = NodeBuilder::new("Scene")
        .with_child(surface().with_field("DEF", "Waves"))
        .with_child(copy);
    let document = NodeBuilder::new("X3D")
        .with_field("profile", "Interchange")
        .with_field("version", "3.3")
        .with_child(scene)
        .build()?;

    let gzip = if path.ends_with(".gz") {
        Gzip::Yes
    } else {
        Gzip::No
    };
    let bytes = encode_with(&document, &WriteOptions::default().with_gzip(gzip))?;
    println!("{path}: {} bytes", bytes.len());
    fs::write(path, bytes)
}

fn surface() -> NodeBuilder {
    let (mut points, mut quads) = (Vec::new(), Vec::new());
    for row in 0..SIDE {
        for column in 0..SIDE {
            let [x, z] = [column, row].map(|step| (step - SIDE / 2) as f32 / 16.0);
            points.push([x, (3.0 * x.hypot(z)).cos() / 4.0 - 1.5, z]);
            if row > 0 && column > 0 {
                let here = row * SIDE + column;
                quads.extend([here, here - SIDE, here - SIDE - 1, here - 1, -1]);
            }
        }
    }
    let material = NodeBuilder::new("Material").with_field("diffuseColor", [0.2, 0.5, 0.9]);
    let mesh = NodeBuilder::new("IndexedFaceSet")
        .with_field("solid", false)
        .with_field("creaseAngle", 1.0)
        .with_field("coordIndex", quads)
        .with_child(NodeBuilder::new("Coordinate").with_field("point", points));
    NodeBuilder::new("Shape")
        .with_child(NodeBuilder::new("Appearance").with_child(material))
        .with_child(mesh)
}
