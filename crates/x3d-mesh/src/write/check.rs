//! What must hold for a mesh to be written.

use deltapack_core::message::counted;

use crate::geometry::check_index;
use crate::{Colors, Error, Mesh, Result};

pub(super) fn mesh(mesh: &Mesh) -> Result<()> {
    let count = check_index(mesh.positions.len() as u64)?;
    all(
        "positions",
        mesh.positions.as_flattened(),
        3,
        |it| it.is_finite(),
        "which is no place",
    )?;
    let past = format!("but the mesh has {}", counted(count, "position"));
    all(
        "triangles",
        mesh.triangles.as_flattened(),
        3,
        |&it| (it as usize) < count,
        &past,
    )?;
    all(
        "lines",
        mesh.lines.as_flattened(),
        2,
        |&it| (it as usize) < count,
        &past,
    )?;
    if let Some(normals) = &mesh.normals {
        one_each("normals", normals.len(), count, "position")?;
        all(
            "normals",
            normals.as_flattened(),
            3,
            |it| it.is_finite(),
            "which is no direction",
        )?;
    }
    if let Some(uv) = &mesh.uv {
        one_each("uv", uv.len(), count, "position")?;
        all(
            "uv",
            uv.as_flattened(),
            2,
            |it| it.is_finite(),
            "which is no place",
        )?;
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

fn all<T: std::fmt::Display>(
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
