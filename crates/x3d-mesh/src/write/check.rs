//! What must hold for a mesh to be written.

use std::fmt::Display;

use deltapack_core::message::counted;

use crate::geometry::check_index;
use crate::{Colors, Error, Mesh, Result};

pub(super) fn mesh(mesh: &Mesh) -> Result<()> {
    let count = check_index(mesh.positions.len() as u64)?;
    finite("positions", &mesh.positions, "which is no place")?;
    indices("triangles", &mesh.triangles, count)?;
    indices("lines", &mesh.lines, count)?;
    if let Some(normals) = &mesh.normals {
        one_each("normals", normals.len(), count, "position")?;
        finite("normals", normals, "which is no direction")?;
    }
    if let Some(uv) = &mesh.uv {
        one_each("uv", uv.len(), count, "position")?;
        finite("uv", uv, "which is no place")?;
    }
    match (&mesh.colors, &mesh.face_colors) {
        (Some(_), Some(_)) => return Err(Error::invalid("it has both colors and face_colors")),
        (Some(given), _) => colors("colors", given, count, "position")?,
        (_, Some(given)) => colors("face_colors", given, mesh.triangles.len(), "triangle")?,
        _ => {}
    }
    if mesh.triangles.is_empty() && (mesh.uv.is_some() || mesh.texture.is_some()) {
        return Err(Error::unrepresentable(
            "only triangles can have a texture, and it has none",
        ));
    }
    channels("color", &mesh.color.unwrap_or_default(), 1)?;
    channels("emissive", &mesh.emissive, 1)
}

fn finite<T, const N: usize>(what: &str, rows: &[[T; N]], fault: &str) -> Result<()>
where
    T: Copy + Display + Into<f64>,
{
    let fits = |&it: &T| it.into().is_finite();
    all(what, rows.as_flattened(), N, fits, fault)
}

fn indices<const N: usize>(what: &str, rows: &[[u32; N]], count: usize) -> Result<()> {
    let fault = format!("but the mesh has {}", counted(count, "position"));
    let fits = |&it: &u32| (it as usize) < count;
    all(what, rows.as_flattened(), N, fits, &fault)
}

fn colors(what: &str, colors: &Colors, count: usize, noun: &str) -> Result<()> {
    one_each(what, colors.channels().len() / colors.width(), count, noun)?;
    channels(what, colors.channels(), colors.width())
}

fn channels(what: &str, channels: &[f32], width: usize) -> Result<()> {
    all(
        what,
        channels,
        width,
        |it| (0.0..=1.0).contains(it),
        "but a channel goes from 0 to 1",
    )
}

fn one_each(what: &str, found: usize, count: usize, noun: &str) -> Result<()> {
    if found == count {
        return Ok(());
    }
    let (rows, needed) = (counted(found, "row"), counted(count, noun));
    Err(Error::invalid(format!(
        "{what} has {rows}, but the mesh has {needed}"
    )))
}

fn all<T: Display>(
    what: &str,
    values: &[T],
    width: usize,
    fits: impl Fn(&T) -> bool,
    fault: &str,
) -> Result<()> {
    match values.iter().position(|value| !fits(value)) {
        Some(at) => Err(Error::invalid(format!(
            "{what}[{}] has {}, {fault}",
            at / width,
            values[at]
        ))),
        None => Ok(()),
    }
}
