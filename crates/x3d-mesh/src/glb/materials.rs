//! Materials and their textures.

use super::data::Data;
use super::{Gltf, Item, json, name_len, push, to_json};
use crate::Result;
use crate::color::{in_range, to_linear};
use crate::look::{Alpha, Picture, Shading};
use crate::model::Shape;

// OpenGL's numbers.
const NEAREST: usize = 9728;
const LINEAR: usize = 9729;
const REPEAT: usize = 10497;
const CLAMP_TO_EDGE: usize = 33071;

impl<'m> Gltf<'m> {
    pub(super) fn material(&mut self, shape: Shape<'m>) -> Result<usize> {
        let (geometry, look) = (
            &self.model.geometries[shape.geometry],
            &self.model.looks[shape.look],
        );
        let material = look.on(geometry);
        self.budget.charge_len(2 * name_len(material.name))?;
        let picture = material.picture.as_deref();
        let texture =
            picture.map(|it| self.once(Item::Texture { node: it.index }, &|gltf| gltf.texture(it)));
        let is_translucent = material.opacity < 1.0
            || geometry.is_translucent
            || picture.is_some_and(|it| it.is_translucent);
        let (alpha_mode, alpha_cutoff) = match look.alpha {
            Some(Alpha::Mask { cutoff }) => (Some("MASK"), Some(cutoff)),
            Some(Alpha::Blend) => (Some("BLEND"), None),
            None if is_translucent => (Some("BLEND"), None),
            _ => (None, None),
        };
        let (metallic_factor, roughness_factor, extensions) = match material.shading {
            Shading::Lit {
                metallic,
                roughness,
            } => (metallic, roughness, None),
            Shading::Unlit => {
                self.root.extensions_used = vec![json::UNLIT];
                (0.0, 1.0, Some(json::Unlit::default()))
            }
        };
        let as_linear = if material.is_linear {
            in_range
        } else {
            to_linear
        };
        let [red, green, blue] = material.color.map(as_linear);
        let added = json::Material {
            name: material.name,
            pbr_metallic_roughness: json::Surface {
                base_color_factor: [red, green, blue, material.opacity],
                base_color_texture: texture.transpose()?.map(|index| json::Reference { index }),
                metallic_factor,
                roughness_factor,
            },
            emissive_factor: Some(material.emissive.map(as_linear)).filter(|&it| it != [0.0; 3]),
            alpha_mode,
            alpha_cutoff,
            double_sided: !geometry.solid,
            extensions,
        };
        let known = self.materials.entry(to_json(&added)?);
        Ok(*known.or_insert_with(|| push(&mut self.root.materials, added)))
    }

    fn texture(&mut self, picture: &Picture<'m>) -> Result<usize> {
        self.budget
            .charge_len(picture.texture.pixels().len() + name_len(picture.name))?;
        let (texture, mut png) = (&picture.texture, Vec::new());
        zlib::write_png(
            texture.pixels(),
            texture.width() as u32,
            texture.channels(),
            &mut png,
        )?;
        let image = json::Image {
            name: picture.name,
            buffer_view: self.add_view(Data::Png(png), None)?,
            mime_type: "image/png",
        };
        let [wrap_s, wrap_t] = texture
            .repeats()
            .map(|it| if it { REPEAT } else { CLAMP_TO_EDGE });
        let mag_filter = if picture.is_sharp { NEAREST } else { LINEAR };
        let texture = json::Texture {
            sampler: push(
                &mut self.root.samplers,
                json::Sampler {
                    mag_filter,
                    wrap_s,
                    wrap_t,
                },
            ),
            source: push(&mut self.root.images, image),
        };
        Ok(push(&mut self.root.textures, texture))
    }
}
