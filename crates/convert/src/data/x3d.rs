//! XML and Fast Infoset as documents, and as meshes.

use x3d_fi_encoders::{Document, Scene};
use x3d_mesh::Mesh;

use crate::error::Result;
pub use crate::family::x3d::write::Written;
use crate::family::x3d::{self, write};
use crate::format::{Family, Format};
use crate::input::Input;
use crate::options::{Limits, WriteOptions};
use crate::outcome::Outcome;
use crate::target::Target;

/// Reads the whole document.
pub fn read(input: Input<'_>) -> Result<Outcome<Document>> {
    input.read_as(Family::X3d, x3d::read)
}

/// Reads the meshes that a scene shows, in world space.
pub fn read_meshes(input: Input<'_>) -> Result<Outcome<Vec<Mesh>>> {
    input.read_as(Family::X3d, |input| {
        let scene = Scene::new(x3d::read(input)?);
        let (meshes, warning) = meshes(
            &scene,
            &Limits::default().with_max_memory(input.memory_left()),
        )?;
        input.warn_all(warning);
        Ok(meshes)
    })
}

/// The meshes that `scene` shows, in world space, and a warning if it has content that they lack.
pub fn meshes(scene: &Scene, limits: &Limits) -> Result<(Vec<Mesh>, Option<String>)> {
    let model = write::model(scene, limits.max_memory)?;
    let warning = write::left_out("the meshes leave", &model.omitted().content());
    Ok((model.meshes()?, warning))
}

/// Writes `scene`. `limits` bound what it may expand into as `.glb`.
pub fn write(
    scene: &Scene,
    limits: &Limits,
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<Written> {
    target.write_as(Family::X3d, options, |target| match target.to.format {
        Format::Glb => write::glb(scene, limits.max_memory, target.out),
        _ => write::document(scene.document(), 0.0, target, options),
    })
}

/// Writes a scene that shows `meshes`.
pub fn write_meshes(
    meshes: &[Mesh],
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<Written> {
    target.write_as(Family::X3d, options, |target| {
        let building = x3d_mesh::WriteOptions::default().with_tolerance(options.x3d.tolerance);
        let built = x3d_mesh::to_document_with(meshes, &building)?;
        match target.to.format {
            // The caller holds the meshes already, and the viewpoint that is left out is not theirs.
            Format::Glb => write::glb(&Scene::new(built.document), Some(u64::MAX), target.out)
                .map(|_| Written::default()),
            _ => write::document(&built.document, built.largest_error, target, options),
        }
    })
}
