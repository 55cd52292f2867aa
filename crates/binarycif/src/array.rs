//! A decoded column, as users see it.

use crate::{Mask, Strings};

/// A typed array with one value for each row.
///
/// It converts from a vector, a slice or an array of numbers or of strings.
///
/// # Panics
///
/// The conversion from strings panics if the distinct ones pass 2 GiB together, which no file can
/// hold. [`Strings::new`] returns an error instead.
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

/// Lets slices, arrays and borrowed vectors of `$item` be values, by way of `$convert`.
macro_rules! values_from_borrowed {
    ($convert:ident: $($item:ty),*) => {$(
        impl From<&[$item]> for Values {
            fn from(values: &[$item]) -> Self {
                $convert(values).into()
            }
        }

        impl From<&Vec<$item>> for Values {
            fn from(values: &Vec<$item>) -> Self {
                values.as_slice().into()
            }
        }

        impl<const N: usize> From<[$item; N]> for Values {
            fn from(values: [$item; N]) -> Self {
                values.as_slice().into()
            }
        }

        impl<const N: usize> From<&[$item; N]> for Values {
            fn from(values: &[$item; N]) -> Self {
                values.as_slice().into()
            }
        }
    )*};
}

values_from_borrowed!(copied: i8, i16, i32, u8, u16, u32, f32, f64);
values_from_borrowed!(interned: &str, String);

impl From<Vec<&str>> for Values {
    fn from(values: Vec<&str>) -> Self {
        interned(&values).into()
    }
}

impl From<Vec<String>> for Values {
    fn from(values: Vec<String>) -> Self {
        interned(&values).into()
    }
}

fn copied<T: Copy>(values: &[T]) -> Vec<T> {
    values.to_vec()
}

fn interned(values: &[impl AsRef<str>]) -> Strings {
    Strings::new(values).expect("a column's distinct strings take less than 2 GiB")
}

/// A decoded column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Array {
    /// The values. What lies under a masked cell means nothing.
    pub values: Values,
    /// A mask for each row; without one, every value is present.
    pub mask: Option<Vec<Mask>>,
}
