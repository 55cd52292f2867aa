//! `Appearance` and its materials.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{Affine2, Vec2};
use x3d_fi_encoders::Node;

use super::fields::{Reader, container, describe, text};
use super::kinds::is_any;
use super::texture;
use crate::Result;
use crate::color::in_range;
use crate::look::{Alpha, Look, Material, Picture, Shading};
use crate::omitted::Role;

const MATERIALS: [&str; 4] = [
    "Material",
    "PhysicalMaterial",
    "UnlitMaterial",
    "TwoSidedMaterial",
];
const TEXTURES: [&str; 4] = [
    "PixelTexture",
    "ImageTexture",
    "MovieTexture",
    "MultiTexture",
];

/// Every look, and what each node gave, so that none is read twice.
#[derive(Default)]
pub(super) struct Looks<'a> {
    pub(super) all: Vec<Look<'a>>,
    appearances: HashMap<Option<usize>, usize>,
    materials: HashMap<usize, Look<'a>>,
    pictures: HashMap<usize, Option<Arc<Picture<'a>>>>,
    uv_transforms: HashMap<usize, Affine2>,
}

impl<'a> Looks<'a> {
    /// Its place in `all`.
    pub(super) fn read(
        &mut self,
        appearance: Option<Node<'a>>,
        reader: &mut Reader<'a>,
    ) -> Result<usize> {
        let key = appearance.map(Node::index);
        if let Some(&known) = self.appearances.get(&key) {
            return Ok(known);
        }
        let look = appearance
            .map(|it| self.appearance(it, reader))
            .transpose()?;
        self.appearances.insert(key, self.all.len());
        reader
            .budget
            .push(&mut self.all, look.unwrap_or_default())?;
        Ok(self.all.len() - 1)
    }

    fn appearance(&mut self, appearance: Node<'a>, reader: &mut Reader<'a>) -> Result<Look<'a>> {
        let (mut look, mut texture, mut uv_transform) = (Look::default(), None, Affine2::IDENTITY);
        for (written, child) in reader.children(appearance) {
            if container(written) == Some("backMaterial") {
                reader.omitted.add(Role::Content, "back material", 1);
            } else if is_any(child, &MATERIALS) {
                look = self.material(child, reader)?;
            } else if is_any(child, &TEXTURES) {
                texture = Some(child);
            } else if child.is("TextureTransform") {
                let known = self.uv_transforms.entry(child.index());
                uv_transform = *known.or_insert_with(|| read_uv_transform(child, reader));
            } else {
                reader.omit(child);
            }
        }
        if let Some(texture) = texture {
            self.lay(texture, &mut look, reader)?;
        }
        look.material.name = look.material.name.or(text(appearance, "DEF"));
        look.uv_transform = uv_transform;
        look.alpha = match text(appearance, "alphaMode") {
            Some("OPAQUE") => Some(Alpha::Opaque),
            Some("BLEND") => Some(Alpha::Blend),
            Some("MASK") => Some(Alpha::Mask {
                cutoff: share(appearance, "alphaCutoff", 0.5, reader),
            }),
            _ => None,
        };
        Ok(look)
    }

    /// The look of a material alone. Since X3D 4 it can have a texture of its own.
    fn material(&mut self, node: Node<'a>, reader: &mut Reader<'a>) -> Result<Look<'a>> {
        if let Some(known) = self.materials.get(&node.index()) {
            return Ok(known.clone());
        }
        let (material, texture_field) = read_material(node, reader);
        let mut look = Look {
            material,
            ..Look::default()
        };
        for (written, child) in reader.children(node) {
            match container(written) == Some(texture_field) {
                true => self.lay(child, &mut look, reader)?,
                false => reader.omit(child),
            }
        }
        self.materials.insert(node.index(), look.clone());
        Ok(look)
    }

    /// Puts `texture` on a look that has none.
    fn lay(
        &mut self,
        texture: Node<'a>,
        look: &mut Look<'a>,
        reader: &mut Reader<'a>,
    ) -> Result<()> {
        look.wants_uv = true;
        if !texture.is("PixelTexture") || look.material.picture.is_some() {
            reader.omit(texture);
            return Ok(());
        }
        if let Entry::Vacant(unread) = self.pictures.entry(texture.index()) {
            let picture = texture::read(texture, reader);
            let picture = picture.map_err(|it| it.within(describe(reader.scene, texture)))?;
            unread.insert(picture.map(Arc::new));
        }
        look.material.picture = self.pictures[&texture.index()].clone();
        Ok(())
    }
}

/// With the field that holds the texture of its main colour.
fn read_material<'a>(node: Node<'a>, reader: &mut Reader<'a>) -> (Material<'a>, &'static str) {
    let mut material = Material {
        name: text(node, "DEF"),
        opacity: 1.0 - share(node, "transparency", 0.0, reader),
        ..Material::default()
    };
    if node.is("UnlitMaterial") {
        material.color = color(node, "emissiveColor", 1.0, reader);
        return (material, "emissiveTexture");
    }
    material.emissive = color(node, "emissiveColor", 0.0, reader);
    if node.is("PhysicalMaterial") {
        material.color = color(node, "baseColor", 1.0, reader);
        material.is_linear = true;
        material.shading = Shading::Lit {
            metallic: share(node, "metallic", 1.0, reader),
            roughness: share(node, "roughness", 1.0, reader),
        };
        return (material, "baseTexture");
    }
    if reader.switch(node, "separateBackColor", false) {
        reader.omitted.add(Role::Content, "back material", 1);
    }
    material.color = color(node, "diffuseColor", 0.8, reader);
    let exponent = match color(node, "specularColor", 0.0, reader) {
        [0.0, 0.0, 0.0] => 0.0,
        _ => 128.0 * share(node, "shininess", 0.2, reader),
    };
    // This roughness gives a highlight as wide as Phong's exponent does.
    let roughness = (2.0 / (exponent + 2.0)).sqrt().sqrt();
    material.shading = Shading::Lit {
        metallic: 0.0,
        roughness,
    };
    (material, "diffuseTexture")
}

fn color(node: Node<'_>, field: &str, grey: f64, reader: &mut Reader<'_>) -> [f32; 3] {
    (reader.numbers(node, field, [grey; 3])).map(|channel| in_range(channel as f32))
}

/// A number from 0 to 1.
fn share(node: Node<'_>, field: &str, default: f64, reader: &mut Reader<'_>) -> f32 {
    in_range(reader.number(node, field, default) as f32)
}

/// X3D's `TextureTransform` is −C × S × R × C × T, the reverse of a `Transform`.
fn read_uv_transform(node: Node<'_>, reader: &mut Reader<'_>) -> Affine2 {
    let rotation = Affine2::from_angle(reader.angle(node, "rotation"));
    let mut pair = |field, default| {
        Vec2::from(
            reader
                .numbers(node, field, [default; 2])
                .map(|it| it as f32),
        )
    };
    let center = pair("center", 0.0);
    Affine2::from_translation(-center)
        * Affine2::from_scale(pair("scale", 1.0))
        * rotation
        * Affine2::from_translation(center + pair("translation", 0.0))
}
