//! The types of numeric arrays.

use crate::{Error, Result};

/// The type of a numeric array. The discriminants are the codes in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataType {
    /// `i8`.
    Int8 = 1,
    /// `i16`.
    Int16 = 2,
    /// `i32`.
    Int32 = 3,
    /// `u8`.
    Uint8 = 4,
    /// `u16`.
    Uint16 = 5,
    /// `u32`.
    Uint32 = 6,
    /// `f32`.
    Float32 = 32,
    /// `f64`.
    Float64 = 33,
}

impl DataType {
    pub(crate) fn from_code(code: i64) -> Result<Self> {
        use DataType::*;
        [Int8, Int16, Int32, Uint8, Uint16, Uint32, Float32, Float64]
            .into_iter()
            .find(|&known| known as i64 == code)
            .ok_or_else(|| Error::invalid(format!("unknown type code {code}")))
    }

    /// The bytes of one value.
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Int8 | Self::Uint8 => 1,
            Self::Int16 | Self::Uint16 => 2,
            Self::Int32 | Self::Uint32 | Self::Float32 => 4,
            Self::Float64 => 8,
        }
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::Float32 | Self::Float64)
    }

    /// The value of an integer of this type that is held in an `i32`.
    #[inline]
    pub(crate) fn widen(self, bits: i32) -> i64 {
        match self {
            Self::Uint32 => (bits as u32).into(),
            _ => bits.into(),
        }
    }
}
