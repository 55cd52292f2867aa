//! Prints the `IndexedFaceSet`s of a scene as a Wavefront OBJ, each where its `Transform`s put it.
//!
//! `cargo run --example x3d_to_obj -- scene.x3db > scene.obj`

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::{array, env, fs};

use x3d_fi_encoders::{Node, Scene, decode};

type Point = [f32; 3];

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: x3d_to_obj FILE")?;
    let scene = Scene::new(decode(&fs::read(path)?)?);
    let mut out = BufWriter::new(io::stdout().lock());
    let mut points_written = 0;

    let mut around = Vec::new();
    let mut walk = scene.root().walk();
    while let Some(visit) = walk.next() {
        around.truncate(visit.depth);
        around.push(visit.node);
        if visit.node.is("ProtoDeclare") {
            // A prototype is only a recipe, and shows nothing where it is declared.
            walk.skip_children();
        } else if visit.node.is("IndexedFaceSet") {
            points_written += write_mesh(visit.node, &around, points_written, &mut out)?;
        }
    }
    Ok(out.flush()?)
}

/// Writes one mesh after `earlier` points, and returns the number of its own.
fn write_mesh(
    mesh: Node<'_>,
    around: &[Node<'_>],
    earlier: usize,
    out: &mut impl Write,
) -> io::Result<usize> {
    let coordinate = mesh.children().find(|child| child.is("Coordinate"));
    let numbers = coordinate.and_then(|node| node.get("point")?.floats());
    let numbers = numbers.unwrap_or_default();
    let (points, _) = numbers.as_chunks();
    for &point in points {
        let transforms = around.iter().rev().filter(|node| node.is("Transform"));
        let [x, y, z] = transforms.fold(point, |point, &node| transform(point, node));
        writeln!(out, "v {x} {y} {z}")?;
    }
    let indices = mesh.get("coordIndex").and_then(|value| value.ints());
    let indices = indices.unwrap_or_default();
    for face in indices
        .split(|&index| index < 0)
        .filter(|face| face.len() >= 3)
    {
        write!(out, "f")?;
        for &index in face {
            write!(out, " {}", earlier + index as usize + 1)?;
        }
        writeln!(out)?;
    }
    Ok(points.len())
}

/// Takes a point from inside a `Transform` node to outside it.
fn transform(point: Point, node: Node<'_>) -> Point {
    let center = field(node, "center", [0.0; 3]);
    let scale = field(node, "scale", [1.0; 3]);
    let translation = field(node, "translation", [0.0; 3]);
    let [x, y, z, angle] = field(node, "scaleOrientation", [0.0; 4]);

    let point = rotate(array::from_fn(|i| point[i] - center[i]), [x, y, z, -angle]);
    let point = rotate(array::from_fn(|i| point[i] * scale[i]), [x, y, z, angle]);
    let point = rotate(point, field(node, "rotation", [0.0; 4]));
    array::from_fn(|i| point[i] + center[i] + translation[i])
}

fn field<const N: usize>(node: Node<'_>, name: &str, default: [f32; N]) -> [f32; N] {
    let given = node
        .get(name)
        .and_then(|value| value.floats()?[..].try_into().ok());
    given.unwrap_or(default)
}

/// Rodrigues' formula, for an axis and an angle.
fn rotate(point: Point, [x, y, z, angle]: [f32; 4]) -> Point {
    let length = x.hypot(y).hypot(z);
    if length == 0.0 {
        return point;
    }
    let axis = [x, y, z].map(|part| part / length);
    let along: f32 = (0..3).map(|i| axis[i] * point[i]).sum();
    let (sin, cos) = angle.sin_cos();
    array::from_fn(|i| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        let across = axis[j] * point[k] - axis[k] * point[j];
        point[i] * cos + across * sin + axis[i] * along * (1.0 - cos)
    })
}
