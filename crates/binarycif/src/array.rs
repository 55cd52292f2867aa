//! A decoded column, as users see it.

use crate::{Mask, Strings};

/// A typed array with one value for each row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Signed 8-bit integers.
    Int8(Vec<i8>),
    /// Signed 16-bit integers.
    Int16(Vec<i16>),
    /// Signed 32-bit integers.
    Int32(Vec<i32>),
    /// Unsigned 8-bit integers.
    Uint8(Vec<u8>),
    /// Unsigned 16-bit integers.
    Uint16(Vec<u16>),
    /// Unsigned 32-bit integers.
    Uint32(Vec<u32>),
    /// Single-precision floats.
    Float32(Vec<f32>),
    /// Double-precision floats.
    Float64(Vec<f64>),
    /// Strings, as a table and an index for each row.
    Strings(Strings),
}

macro_rules! values_from {
    ($($variant:ident($source:ty)),*) => {
        $(impl From<$source> for Values {
            fn from(values: $source) -> Self {
                Self::$variant(values)
            }
        })*

        impl Values {
            /// The number of rows.
            pub fn len(&self) -> usize {
                match self {
                    $(Self::$variant(values) => values.len()),*
                }
            }

            /// Whether there are no rows.
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }
        }
    };
}

values_from!(
    Int8(Vec<i8>),
    Int16(Vec<i16>),
    Int32(Vec<i32>),
    Uint8(Vec<u8>),
    Uint16(Vec<u16>),
    Uint32(Vec<u32>),
    Float32(Vec<f32>),
    Float64(Vec<f64>),
    Strings(Strings)
);

/// A decoded column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Array {
    /// The values. What lies under a masked cell means nothing.
    pub values: Values,
    /// A mask for each row; without one, every value is present.
    pub mask: Option<Vec<Mask>>,
}
