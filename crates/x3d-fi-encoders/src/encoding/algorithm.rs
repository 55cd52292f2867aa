//! The list of algorithms.

use std::fmt;

use deltapack_core::Budget;

use crate::{Limits, Result};

/// A way to write an array as octets. It prints as its name in the standard that defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Fast Infoset's raw octets, shown as hexadecimal digits.
    Hexadecimal,
    /// Fast Infoset's raw octets, shown as base64.
    Base64,
    /// Fast Infoset's big-endian `i16`.
    Short,
    /// Fast Infoset's big-endian `i32`.
    Int,
    /// Fast Infoset's big-endian `i64`.
    Long,
    /// Fast Infoset's one bit a value.
    Boolean,
    /// Fast Infoset's big-endian `f32`.
    Float,
    /// Fast Infoset's big-endian `f64`.
    Double,
    /// Fast Infoset's 16 octets a value.
    Uuid,
    /// See [`quantized_float`](super::quantized_float).
    QuantizedFloat,
    /// See [`delta_zlib_int`](super::delta_zlib_int).
    DeltazlibInt,
    /// See [`quantized_zlib_float`](super::quantized_zlib_float).
    QuantizedzlibFloat,
    /// See [`zlib_float`](super::zlib_float).
    ZlibFloat,
    /// See [`quantized_double`](super::quantized_double).
    QuantizedDouble,
    /// See [`zlib_double`](super::zlib_double).
    ZlibDouble,
    /// See [`quantized_zlib_double`](super::quantized_zlib_double).
    QuantizedzlibDouble,
    /// See [`range_int`](super::range_int).
    RangeInt,
}

impl Algorithm {
    /// Runs one of this algorithm's readers under `limits`, naming the algorithm in any error.
    pub(super) fn run<T>(
        self,
        bytes: &[u8],
        limits: &Limits,
        read: impl FnOnce(&[u8], &Budget) -> Result<T>,
    ) -> Result<T> {
        read(bytes, &limits.budget(bytes)).map_err(|error| error.within(self))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hexadecimal => "hexadecimal",
            Self::Base64 => "base64",
            Self::Short => "short",
            Self::Int => "int",
            Self::Long => "long",
            Self::Boolean => "boolean",
            Self::Float => "float",
            Self::Double => "double",
            Self::Uuid => "uuid",
            Self::QuantizedFloat => "QuantizedFloat",
            Self::DeltazlibInt => "DeltazlibInt",
            Self::QuantizedzlibFloat => "QuantizedzlibFloat",
            Self::ZlibFloat => "zlibFloat",
            Self::QuantizedDouble => "QuantizedDouble",
            Self::ZlibDouble => "zlibDouble",
            Self::QuantizedzlibDouble => "QuantizedzlibDouble",
            Self::RangeInt => "RangeInt",
        })
    }
}
