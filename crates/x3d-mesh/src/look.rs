//! What an `Appearance` does to a geometry.

use std::sync::Arc;

use glam::Affine2;

use crate::Texture;
use crate::geometry::{Geometry, Topology};

#[derive(Clone, Debug, Default)]
pub(crate) struct Look<'a> {
    pub(crate) material: Material<'a>,
    /// Whether the file has a texture here, even one that is left out.
    pub(crate) wants_uv: bool,
    pub(crate) uv_transform: Affine2,
    /// Without one, what is translucent is blended.
    pub(crate) alpha: Option<Alpha>,
}

#[derive(Clone, Debug)]
pub(crate) struct Material<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) shading: Shading,
    pub(crate) color: [f32; 3],
    pub(crate) opacity: f32,
    pub(crate) emissive: [f32; 3],
    pub(crate) picture: Option<Arc<Picture<'a>>>,
    /// X_ITE takes the colours under a `PhysicalMaterial` for linear, as they are in glTF.
    pub(crate) is_linear: bool,
}

/// What a shape without a material has.
impl Default for Material<'_> {
    fn default() -> Self {
        Self {
            name: None,
            shading: Shading::Unlit,
            color: [1.0; 3],
            opacity: 1.0,
            emissive: [0.0; 3],
            picture: None,
            is_linear: false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shading {
    Unlit,
    Lit { metallic: f32, roughness: f32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Alpha {
    Opaque,
    Blend,
    Mask { cutoff: f32 },
}

/// A `PixelTexture`.
#[derive(Debug)]
pub(crate) struct Picture<'a> {
    /// That of its node.
    pub(crate) index: usize,
    pub(crate) name: Option<&'a str>,
    pub(crate) texture: Arc<Texture>,
    pub(crate) is_translucent: bool,
    /// Whether its pixels show as squares.
    pub(crate) is_sharp: bool,
}

impl<'a> Look<'a> {
    /// The material as `geometry` shows it, such that the colours of its vertices multiply it.
    pub(crate) fn on(&self, geometry: &Geometry<'_>) -> Material<'a> {
        let mut material = self.material.clone();
        if geometry.topology != Topology::Triangles {
            material.picture = None;
            // Without normals, lines and points take no light, and show only what they give off.
            if geometry.normals.is_none() && matches!(material.shading, Shading::Lit { .. }) {
                material.shading = Shading::Unlit;
                material.color = std::mem::take(&mut material.emissive);
            }
        }
        let is_physical = material.is_linear && matches!(material.shading, Shading::Lit { .. });
        if geometry.colors.is_some() && !is_physical {
            material.color = [1.0; 3];
        }
        material
    }
}
