//! A model's meshes in world space.

use deltapack_core::Budget;
use glam::{Affine2, DAffine3, DMat3, DVec3, Vec2, Vec3};

use crate::color::{converted, in_range, to_srgb};
use crate::geometry::{Geometry, Topology};
use crate::list::Rows;
use crate::model::{Part, Shape};
use crate::{Colors, Error, Mesh, Model, Result};

/// A visit makes nothing that lasts, but takes time.
const GROUP_COST: usize = 64;
/// With the objects that another language wraps the arrays in.
const MESH_COST: usize = 1024;

impl Model<'_> {
    /// A mesh in world space for each shape that is shown, in the order of the file.
    ///
    /// Each has triangles, lines or points alone, and only the vertices that those use. Vertices
    /// keep their order; one that has two normals, colours or places in the texture gets a copy at the end.
    ///
    /// # Errors
    ///
    /// If the meshes would exceed the [`Limits`](crate::Limits). That is known before any is made.
    pub fn meshes(&self) -> Result<Vec<Mesh>> {
        let budget = self.budget_after_visits(|part| match part.shape {
            Some(_) => MESH_COST,
            None => GROUP_COST,
        })?;
        self.budget_after_visits(|part| self.world_len(part))?;
        let mut meshes = Vec::new();
        let root = self.parts.last();
        let mut pending = Vec::from_iter(root.map(|root| (root, DAffine3::IDENTITY, "")));
        while let Some((part, outer, outer_name)) = pending.pop() {
            let to_world = outer * part.placement.affine();
            let own_name = (part.name.as_deref()).or(part.shape.and_then(|shape| shape.node.1));
            let name = own_name.unwrap_or(outer_name);
            if let Some(shape) = part.shape {
                budget.charge_len(name.len())?;
                let mesh = self.mesh(shape, to_world, &budget);
                let mesh = mesh.map_err(|error| error.within(name))?;
                meshes.push(mesh.with_name(name.into()));
            }
            let children = part.children.iter().rev();
            pending.extend(children.map(|&child| (&self.parts[child], to_world, name)));
        }
        Ok(meshes)
    }

    fn world_len(&self, part: &Part<'_>) -> usize {
        part.shape.map_or(GROUP_COST, |shape| {
            let geometry = &self.geometries[shape.geometry];
            // The positions become doubles.
            MESH_COST + geometry.byte_len() + geometry.points.singles.byte_len()
        })
    }

    fn mesh(&self, shape: Shape<'_>, to_world: DAffine3, budget: &Budget) -> Result<Mesh> {
        let (geometry, look) = (&self.geometries[shape.geometry], &self.looks[shape.look]);
        let mut mesh = Mesh::new(positions(geometry, to_world, budget)?);
        let indices = &geometry.indices;
        match geometry.topology {
            Topology::Triangles => {
                // A mirror would turn the fronts inwards.
                let mirrors = to_world.matrix3.determinant() < 0.0;
                let turned = |&[a, b, c]: &[u32; 3]| if mirrors { [a, c, b] } else { [a, b, c] };
                mesh.triangles = budget.collect(indices.as_chunks().0.iter().map(turned))?;
            }
            Topology::Lines => {
                mesh.lines = budget.collect(indices.as_chunks().0.iter().copied())?
            }
            Topology::Points => {}
        }
        if let Some(given) = &geometry.normals {
            mesh.normals = Some(normals(given, to_world.matrix3, budget)?);
        }
        if let Some(given) = &geometry.uv {
            mesh.uv = Some(budget.collect(transformed_uv(given, look.uv_transform))?);
        }
        let material = look.on(geometry);
        let as_srgb = if material.is_linear {
            to_srgb
        } else {
            in_range
        };
        if let Some(given) = &geometry.colors {
            mesh.colors = Some(match given.width {
                3 => Colors::Rgb(colors(given, as_srgb, budget)?),
                _ => Colors::Rgba(colors(given, as_srgb, budget)?),
            });
        }
        let [red, green, blue] = material.color.map(as_srgb);
        Ok(mesh
            .with_color([red, green, blue, material.opacity])
            .with_emissive(material.emissive.map(as_srgb))
            .with_texture(material.picture.map(|picture| picture.texture.clone()))
            .with_solid(geometry.solid))
    }
}

fn positions(
    geometry: &Geometry<'_>,
    to_world: DAffine3,
    budget: &Budget,
) -> Result<Vec<[f64; 3]>> {
    let placed = |point: DVec3| to_world.transform_point3(point).to_array();
    let positions = match &geometry.points.doubles {
        Some(doubles) => budget.collect(doubles.tuples().iter().map(|&it| placed(it.into())))?,
        None => {
            let singles = geometry.points.singles.tuples().iter();
            budget.collect(singles.map(|&it| placed(Vec3::from_array(it).as_dvec3())))?
        }
    };
    match positions.as_flattened().iter().all(|it| it.is_finite()) {
        true => Ok(positions),
        false => Err(Error::invalid("its transforms put a mesh at infinity")),
    }
}

fn normals(given: &Rows<'_>, matrix: DMat3, budget: &Budget) -> Result<Vec<[f32; 3]>> {
    let given = given.tuples().iter().copied();
    if matrix == DMat3::IDENTITY {
        return Ok(budget.collect(given)?);
    }
    // The cofactors point as the inverse's transpose does, and are there even for a flat matrix.
    let (x, y, z) = (matrix.x_axis, matrix.y_axis, matrix.z_axis);
    let sign = if matrix.determinant() < 0.0 {
        -1.0
    } else {
        1.0
    };
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * sign;
    Ok(budget.collect(given.map(|normal| {
        let normal = Vec3::from_array(normal).as_dvec3();
        (cofactors * normal).normalize_or(normal).as_vec3().into()
    }))?)
}

fn colors<const N: usize>(
    given: &Rows<'_>,
    convert: fn(f32) -> f32,
    budget: &Budget,
) -> Result<Vec<[f32; N]>> {
    let mut colors: Vec<[f32; N]> = budget.collect(given.tuples().iter().copied())?;
    let channels = converted(&given.numbers, N, convert);
    (colors.as_flattened_mut().iter_mut().zip(channels)).for_each(|(to, from)| *to = from);
    Ok(colors)
}

/// A place that is no number becomes the texture's corner.
pub(crate) fn transformed_uv(
    given: &Rows<'_>,
    transform: Affine2,
) -> impl ExactSizeIterator<Item = [f32; 2]> {
    given.tuples().iter().map(move |&place| {
        let place = transform.transform_point2(Vec2::from_array(place));
        if place.is_finite() {
            place.into()
        } else {
            [0.0; 2]
        }
    })
}
