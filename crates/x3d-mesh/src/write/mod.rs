//! A scene of meshes.

mod check;
mod names;
mod points;
mod shapes;
mod view;

use deltapack_core::message::excerpt;
use x3d_fi_encoders::{Document, NodeBuilder};

use crate::{Error, Mesh, Result, WriteOptions};
use names::Names;
use points::Coordinates;

/// A scene that was made of meshes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// What [`x3d_fi_encoders::encode`] writes as `.x3db`.
    pub document: Document,
    /// The farthest that single precision has moved a number of a position.
    pub largest_error: f64,
}

/// A scene that shows `meshes`, with a viewpoint from which all are in sight.
///
/// # Errors
///
/// If an index lies past a mesh's positions, if its arrays differ in length, or if a number is
/// out of its range. The error names the mesh.
pub fn to_document(meshes: &[Mesh]) -> Result<Document> {
    Ok(to_document_with(meshes, &WriteOptions::default())?.document)
}

/// Like [`to_document`], with options and a report.
pub fn to_document_with(meshes: &[Mesh], options: &WriteOptions) -> Result<Built> {
    for (number, mesh) in meshes.iter().enumerate() {
        check::mesh(mesh).map_err(|error| match excerpt(&mesh.name) {
            name if name.is_empty() => error.within(format_args!("mesh {number}")),
            name => error.within(format_args!("mesh {number}, `{name}`")),
        })?;
    }
    let mut scene = NodeBuilder::new("Scene").with_children(view::nodes(meshes));
    let (mut names, mut largest_error, mut has_doubles) = (Names::default(), 0.0_f64, false);
    for mesh in meshes {
        let coordinates = Coordinates::of(&mesh.positions, options.tolerance)?;
        largest_error = largest_error.max(coordinates.error);
        has_doubles |= coordinates.is_double;
        let shapes = shapes::of(mesh, coordinates.node, &mut names)?;
        scene = match coordinates.origin {
            Some(origin) => {
                let transform = NodeBuilder::new("Transform").with_field("translation", origin);
                scene.with_child(transform.with_children(shapes))
            }
            None => scene.with_children(shapes),
        };
    }
    let has_lit_points = meshes
        .iter()
        .any(|it| it.normals.is_some() && it.triangles.is_empty());
    let root = NodeBuilder::new("X3D")
        // Before X3D 4, `CoordinateDouble` is a node for NURBS, and lines and points have no normals.
        .with_field("profile", if has_doubles { "Full" } else { "Immersive" })
        .with_field("version", if has_lit_points { "4.0" } else { "3.3" });
    let document = root.with_child(scene).build();
    Ok(Built {
        document: document.map_err(|error| Error::invalid(error.to_string()))?,
        largest_error,
    })
}
