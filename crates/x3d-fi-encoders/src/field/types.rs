//! X3D's field types.

use std::fmt;

use crate::Array;

/// The type of an X3D field, such as `MFVec3f`. It prints as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldType {
    multiple: bool,
    /// An index into [`BASES`].
    base: u8,
}

/// What a field's values are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Bool,
    Int,
    /// Width, height, components, then a 32-bit pattern for each pixel.
    Image,
    Float,
    Double,
    /// A double that is never quantized.
    Time,
    String,
    Node,
}

impl Scalar {
    /// The scalar that `array` holds, if X3D has one like it.
    pub(crate) fn of(array: &Array) -> Option<Self> {
        match array {
            Array::Boolean(_) => Some(Self::Bool),
            Array::Int(_) => Some(Self::Int),
            Array::Float(_) => Some(Self::Float),
            Array::Double(_) => Some(Self::Double),
            _ => None,
        }
    }

    /// Whether values of this kind are held in an array like this one.
    pub(crate) fn describes(self, array: &Array) -> bool {
        let stored = match self {
            Self::Image => Self::Int,
            Self::Time => Self::Double,
            other => other,
        };
        Self::of(array) == Some(stored)
    }
}

/// What follows `SF` or `MF`, with the scalars in one value.
const BASES: [(&str, Scalar, usize); 22] = [
    ("Bool", Scalar::Bool, 1),
    ("Color", Scalar::Float, 3),
    ("ColorRGBA", Scalar::Float, 4),
    ("Double", Scalar::Double, 1),
    ("Float", Scalar::Float, 1),
    ("Image", Scalar::Image, 1),
    ("Int32", Scalar::Int, 1),
    ("Matrix3d", Scalar::Double, 9),
    ("Matrix3f", Scalar::Float, 9),
    ("Matrix4d", Scalar::Double, 16),
    ("Matrix4f", Scalar::Float, 16),
    ("Node", Scalar::Node, 1),
    ("Quaternion", Scalar::Float, 4),
    ("Rotation", Scalar::Float, 4),
    ("String", Scalar::String, 1),
    ("Time", Scalar::Time, 1),
    ("Vec2d", Scalar::Double, 2),
    ("Vec2f", Scalar::Float, 2),
    ("Vec3d", Scalar::Double, 3),
    ("Vec3f", Scalar::Float, 3),
    ("Vec4d", Scalar::Double, 4),
    ("Vec4f", Scalar::Float, 4),
];

impl FieldType {
    /// The type called `name`, such as `"SFRotation"`.
    pub fn from_name(name: &str) -> Option<Self> {
        let (multiple, base) = match name.split_at_checked(2)? {
            ("SF", base) => (false, base),
            ("MF", base) => (true, base),
            _ => return None,
        };
        let base = BASES.iter().position(|known| known.0 == base)? as u8;
        Some(Self { multiple, base })
    }

    pub(crate) fn scalar(self) -> Scalar {
        BASES[usize::from(self.base)].1
    }

    /// Whether it is a list of values, as the `MF` types are.
    pub fn is_multiple(self) -> bool {
        self.multiple
    }

    /// The numbers in one value: 3 for `MFVec3f`, 16 for a 4 × 4 matrix, and 1 for a type with no tuples.
    pub fn components(self) -> usize {
        BASES[usize::from(self.base)].2
    }

    /// Whether it is `MFString`.
    pub fn is_string_list(self) -> bool {
        self.multiple && self.scalar() == Scalar::String
    }

    /// Whether its values are colours, with or without alpha.
    pub(crate) fn is_color(self) -> bool {
        BASES[usize::from(self.base)].0.starts_with("Color")
    }

    /// Whether `array` is a whole value of this type.
    pub(crate) fn fits(self, array: &Array) -> bool {
        match (self.scalar(), array) {
            (Scalar::Image, Array::Int(values)) => match count_images(values) {
                Some(count) => self.multiple || count == 1,
                None => false,
            },
            (scalar, _) if !scalar.describes(array) => false,
            _ if self.multiple => array.len().is_multiple_of(self.components()),
            _ => array.len() == self.components(),
        }
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.multiple { "MF" } else { "SF" };
        write!(f, "{prefix}{}", BASES[usize::from(self.base)].0)
    }
}

/// Splits the first image, with its three leading integers, from those after it.
pub(super) fn split_image(values: &[i32]) -> Option<(&[i32], &[i32])> {
    let &[width @ (0..), height @ (0..), 0..=4, ..] = values else {
        return None;
    };
    let pixels = (width as usize).checked_mul(height as usize)?;
    values.split_at_checked(pixels.checked_add(3)?)
}

/// The number of images in `values`, if they are whole.
fn count_images(mut values: &[i32]) -> Option<usize> {
    let mut count = 0;
    while !values.is_empty() {
        (_, values) = split_image(values)?;
        count += 1;
    }
    Some(count)
}
