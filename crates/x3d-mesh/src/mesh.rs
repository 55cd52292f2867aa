//! A mesh as plain arrays.

use std::sync::Arc;

use deltapack_core::builders;

use crate::color::{converted, to_linear};
use crate::{Error, Result};

/// Triangles or lines between vertices. A mesh with neither is a cloud of points.
///
/// Colours are sRGB, from 0 to 1.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The `DEF` of its shape, else of its geometry, else of the nearest group that has one. It may be empty.
    pub name: String,
    /// Its vertices, in world space.
    pub positions: Vec<[f64; 3]>,
    /// The vertices of each triangle, counter-clockwise as seen from its front.
    pub triangles: Vec<[u32; 3]>,
    /// The two ends of each piece of line.
    pub lines: Vec<[u32; 2]>,
    /// One of length 1 for each vertex. Without them, triangles are shaded flat.
    pub normals: Option<Vec<[f32; 3]>>,
    /// One for each vertex.
    pub colors: Option<Colors>,
    /// One for each triangle, in place of `colors`. A mesh that was read has those instead.
    pub face_colors: Option<Colors>,
    /// Each vertex's place in the texture, whose lower left corner is (0, 0).
    pub uv: Option<Vec<[f32; 2]>>,
    /// The material's red, green, blue and opacity. In a mesh that was read, `colors` and the texture are multiplied by it.
    ///
    /// `None` is written as light grey, or as white beneath a texture.
    pub color: Option<[f32; 4]>,
    /// The light that the material gives off.
    pub emissive: [f32; 3],
    /// The picture that lies on the triangles.
    pub texture: Option<Arc<Texture>>,
    /// Whether the backs of the triangles are hidden.
    pub solid: bool,
}

impl Mesh {
    /// A cloud of points, until it is given triangles or lines.
    pub fn new(positions: Vec<[f64; 3]>) -> Self {
        Self {
            positions,
            ..Self::default()
        }
    }

    builders! {
        with_name => name: String,
        with_triangles => triangles: Vec<[u32; 3]>,
        with_lines => lines: Vec<[u32; 2]>,
        with_normals => normals: Some(Vec<[f32; 3]>),
        with_colors => colors: Some(Colors),
        with_face_colors => face_colors: Some(Colors),
        with_uv => uv: Some(Vec<[f32; 2]>),
        with_color => color: Some([f32; 4]),
        with_emissive => emissive: [f32; 3],
        with_texture => texture: Some(Arc<Texture>),
        with_solid => solid: bool,
    }
}

/// A list of colours.
#[derive(Clone, Debug, PartialEq)]
pub enum Colors {
    /// Red, green and blue.
    Rgb(Vec<[f32; 3]>),
    /// Red, green, blue and opacity.
    Rgba(Vec<[f32; 4]>),
}

impl Colors {
    /// The channels of one colour: 3 or 4.
    pub fn width(&self) -> usize {
        match self {
            Self::Rgb(_) => 3,
            Self::Rgba(_) => 4,
        }
    }

    /// All channels, colour after colour.
    pub fn channels(&self) -> &[f32] {
        match self {
            Self::Rgb(colors) => colors.as_flattened(),
            Self::Rgba(colors) => colors.as_flattened(),
        }
    }

    /// The same as linear light, which glTF and three.js take. Opacity stays as it is.
    pub fn linear_channels(&self) -> impl Iterator<Item = f32> {
        converted(self.channels(), self.width(), to_linear)
    }
}

/// A picture with a byte for each channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Texture {
    width: usize,
    channels: usize,
    pixels: Vec<u8>,
    repeats: [bool; 2],
}

impl Texture {
    /// A picture that repeats, of `pixels` in rows from the top down.
    ///
    /// # Errors
    ///
    /// Unless there are 1 to 4 channels, and one or more whole rows.
    pub fn new(width: usize, channels: usize, pixels: Vec<u8>) -> Result<Self> {
        let is_whole = pixels.len().is_multiple_of(width.saturating_mul(channels));
        if !(1..=4).contains(&channels) || pixels.is_empty() || !is_whole {
            let cause = "a texture needs 1 to 4 channels, and one or more whole rows";
            return Err(Error::invalid(cause));
        }
        Ok(Self {
            width,
            channels,
            pixels,
            repeats: [true; 2],
        })
    }

    /// Sets [`repeats`](Self::repeats).
    #[must_use]
    pub fn with_repeats(self, repeats: [bool; 2]) -> Self {
        Self { repeats, ..self }
    }

    /// The pixels in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.channels / self.width
    }

    /// 1 for grey, 2 for grey and opacity, 3 for red, green and blue, 4 for those and opacity.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The rows, from the top down.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// Whether it repeats sideways, and upwards. If not, its edge goes on.
    pub fn repeats(&self) -> [bool; 2] {
        self.repeats
    }

    /// The channels of each pixel, from the bottom row up, as X3D and OpenGL have them.
    pub fn pixels_upwards(&self) -> impl Iterator<Item = &[u8]> {
        let rows = self.pixels.rchunks(self.width * self.channels);
        rows.flat_map(|row| row.chunks(self.channels))
    }

    pub(crate) fn is_translucent(&self) -> bool {
        let mut pixels = self.pixels.chunks(self.channels);
        self.channels.is_multiple_of(2) && pixels.any(|pixel| pixel.last() != Some(&u8::MAX))
    }
}
