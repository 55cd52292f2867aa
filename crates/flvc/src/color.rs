//! Coloured voxels, and finding the colour among other attributes.

use std::fmt;

use crate::schema::COLOR;
use crate::{Attribute, Error, Result, Schema, Type};

/// A voxel with a colour and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Voxel {
    /// x, y and z.
    pub position: [i32; 3],
    /// The colour.
    pub color: Color,
}

impl Voxel {
    /// A voxel of `color` at `position`.
    pub const fn new(position: [i32; 3], color: Color) -> Self {
        Self { position, color }
    }
}

/// A colour of 8 bits a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C)]
pub struct Color {
    /// Opacity: 255 is opaque.
    pub a: u8,
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
}

impl Color {
    /// The colour of voxels that have none.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::rgba(r, g, b, 255)
    }

    /// A colour with its opacity.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { a, r, g, b }
    }

    pub(crate) const fn from_argb([a, r, g, b]: [u8; 4]) -> Self {
        Self { a, r, g, b }
    }

    pub(crate) const fn argb(self) -> [u8; 4] {
        [self.a, self.r, self.g, self.b]
    }
}

/// As in CSS: `#rrggbbaa`.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { a, r, g, b } = self;
        write!(f, "#{r:02x}{g:02x}{b:02x}{a:02x}")
    }
}

#[cold]
pub(crate) fn misfit(attribute: &Attribute) -> Error {
    Error::unrepresentable(format!(
        "only an 8-bit colour fits, not the attribute {attribute}"
    ))
}

/// Where a record keeps its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColorLayout {
    Absent,
    Argb(usize),
    Rgba(usize),
    Rgb(usize),
}

impl ColorLayout {
    pub(crate) fn of(schema: &Schema) -> Self {
        let Some(field) = schema.field(COLOR) else {
            return Self::Absent;
        };
        match (field.attribute.ty(), field.attribute.cardinality()) {
            (Type::U8, 4) if field.attribute.is_rgba() => Self::Rgba(field.offset),
            (Type::U8, 4) => Self::Argb(field.offset),
            (Type::U8, 3) => Self::Rgb(field.offset),
            _ => Self::Absent,
        }
    }

    /// Like [`of`](Self::of), but an error if the voxels hold more than a colour and its index.
    pub(crate) fn only(schema: &Schema, context: &'static str) -> Result<Self> {
        let layout = Self::of(schema);
        let fits = |it: &Attribute| it.name() == COLOR || *it == Attribute::palette_index();
        let mut attributes = schema.fields().map(|field| field.attribute);
        match attributes.find(|it| layout == Self::Absent || !fits(it)) {
            None => Ok(layout),
            Some(attribute) => Err(misfit(attribute).within(context)),
        }
    }

    #[inline]
    pub(crate) fn read(self, record: &[u8]) -> Color {
        match self {
            Self::Absent => Color::WHITE,
            Self::Argb(at) => Color::from_argb(bytemuck::pod_read_unaligned(&record[at..at + 4])),
            Self::Rgba(at) => {
                Color::rgba(record[at], record[at + 1], record[at + 2], record[at + 3])
            }
            Self::Rgb(at) => Color::rgb(record[at], record[at + 1], record[at + 2]),
        }
    }
}
