//! Meshes and their arrays.

use super::data::Data;
use super::{Gltf, Item, json, name_len, push};
use crate::Result;
use crate::geometry::Topology;
use crate::list::Rows;
use crate::model::Shape;

// OpenGL's numbers.
const UNSIGNED_SHORT: usize = 5123;
const UNSIGNED_INT: usize = 5125;
const FLOAT: usize = 5126;
const ARRAY_BUFFER: usize = 34962;
const ELEMENT_ARRAY_BUFFER: usize = 34963;

impl<'m> Gltf<'m> {
    /// The mesh has its geometry's name, or else `name`.
    pub(super) fn mesh(&mut self, shape: Shape<'m>, name: Option<&'m str>) -> Result<usize> {
        let Shape {
            node: (node, own_name),
            geometry,
            look,
        } = shape;
        let material = self.once(Item::Material { geometry, look }, &|gltf| {
            gltf.material(shape)
        })?;
        let uv = self.uv(shape)?;
        self.once(Item::Mesh { node, material, uv }, &|gltf| {
            let name = own_name.or(name);
            gltf.budget.charge_len(name_len(name))?;
            let attributes = json::Attributes {
                position: gltf.positions(geometry)?,
                normal: gltf.normals(geometry)?,
                color_0: gltf.colors(shape)?,
                texcoord_0: uv,
            };
            let (mode, indices) = match gltf.model.geometries[geometry].topology {
                Topology::Points => (0, None),
                Topology::Lines => (1, Some(gltf.indices(geometry)?)),
                Topology::Triangles => (4, Some(gltf.indices(geometry)?)),
            };
            let primitives = [json::Primitive {
                attributes,
                indices,
                material,
                mode,
            }];
            Ok(push(&mut gltf.root.meshes, json::Mesh { name, primitives }))
        })
    }

    fn positions(&mut self, geometry: usize) -> Result<usize> {
        let points = &self.model.geometries[geometry].points;
        self.once(Item::Positions(geometry), &|gltf| {
            let added = gltf.add_attribute(&points.singles, Data::Floats(&points.singles))?;
            let accessor = &mut gltf.root.accessors[added];
            [accessor.min, accessor.max] = points.bounds().map(|it| Some(it.as_dvec3().into()));
            Ok(added)
        })
    }

    fn normals(&mut self, geometry: usize) -> Result<Option<usize>> {
        let normals = self.model.geometries[geometry].normals.as_ref();
        let add = |rows| {
            self.once(Item::Normals(geometry), &|gltf| {
                gltf.add_attribute(rows, Data::Floats(rows))
            })
        };
        normals.map(add).transpose()
    }

    fn colors(&mut self, Shape { geometry, look, .. }: Shape<'m>) -> Result<Option<usize>> {
        let is_linear = self.model.looks[look].material.is_linear;
        let colors = self.model.geometries[geometry].colors.as_ref();
        let item = Item::Colors {
            geometry,
            is_linear,
        };
        let add = |rows| {
            self.once(item, &|gltf| {
                gltf.add_attribute(rows, Data::Colors { rows, is_linear })
            })
        };
        colors.map(add).transpose()
    }

    /// A `TextureTransform` goes into the coordinates, as glTF's own cannot shear, and not all programs read it.
    fn uv(&mut self, Shape { geometry, look, .. }: Shape<'m>) -> Result<Option<usize>> {
        let Some(rows) = &self.model.geometries[geometry].uv else {
            return Ok(None);
        };
        let matrix = self.model.looks[look].uv_transform;
        let transform = matrix.to_cols_array().map(f32::to_bits);
        let added = self.once(
            Item::Uv {
                geometry,
                transform,
            },
            &|gltf| {
                gltf.budget.charge_len(rows.byte_len())?;
                gltf.add_attribute(rows, Data::Uv(rows, matrix))
            },
        );
        added.map(Some)
    }

    fn indices(&mut self, geometry: usize) -> Result<usize> {
        let found = &self.model.geometries[geometry];
        self.once(Item::Indices(geometry), &|gltf| {
            // glTF keeps a type's largest number for itself.
            let (data, component_type) = match found.points.len() <= u16::MAX.into() {
                true => (Data::ShortIndices(&found.indices), UNSIGNED_SHORT),
                false => (Data::Indices(&found.indices), UNSIGNED_INT),
            };
            let view = gltf.add_view(data, Some(ELEMENT_ARRAY_BUFFER))?;
            Ok(gltf.add_accessor(view, component_type, found.indices.len(), 1))
        })
    }

    fn add_attribute(&mut self, rows: &Rows<'_>, data: Data<'m>) -> Result<usize> {
        let view = self.add_view(data, Some(ARRAY_BUFFER))?;
        Ok(self.add_accessor(view, FLOAT, rows.len(), rows.width))
    }

    fn add_accessor(
        &mut self,
        buffer_view: usize,
        component_type: usize,
        count: usize,
        width: usize,
    ) -> usize {
        let accessor = json::Accessor {
            buffer_view,
            component_type,
            count,
            r#type: ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1],
            min: None,
            max: None,
        };
        push(&mut self.root.accessors, accessor)
    }
}
