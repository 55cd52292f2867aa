//! The list of algorithms, and the decoder of each.

use std::fmt;

use deltapack_core::Budget;

use super::{
    built_in, delta_zlib_int, quantized_double, quantized_float, quantized_zlib_double,
    quantized_zlib_float, range_int, zlib_double, zlib_float,
};
use crate::{Array, Limits, Result};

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
    /// See [`quantized_float`].
    QuantizedFloat,
    /// See [`delta_zlib_int`].
    DeltazlibInt,
    /// See [`quantized_zlib_float`].
    QuantizedzlibFloat,
    /// See [`zlib_float`].
    ZlibFloat,
    /// See [`quantized_double`].
    QuantizedDouble,
    /// See [`zlib_double`].
    ZlibDouble,
    /// See [`quantized_zlib_double`].
    QuantizedzlibDouble,
    /// See [`range_int`].
    RangeInt,
}

impl Algorithm {
    /// The URI of an X3D encoder. Fast Infoset's built-in algorithms have none.
    pub fn uri(self) -> Option<&'static str> {
        Some(match self {
            Self::QuantizedFloat => quantized_float::URI,
            Self::DeltazlibInt => delta_zlib_int::URI,
            Self::QuantizedzlibFloat => quantized_zlib_float::URI,
            Self::ZlibFloat => zlib_float::URI,
            Self::QuantizedDouble => quantized_double::URI,
            Self::ZlibDouble => zlib_double::URI,
            Self::QuantizedzlibDouble => quantized_zlib_double::URI,
            Self::RangeInt => range_int::URI,
            _ => return None,
        })
    }

    /// Reads one field value, in any of the algorithm's layouts.
    pub fn decode(self, bytes: &[u8], limits: &Limits) -> Result<Array> {
        self.run(bytes, limits, |bytes, budget| self.read(bytes, budget))
    }

    /// Runs one of this algorithm's readers under `limits`, naming the algorithm in any error.
    pub(super) fn run<T>(
        self,
        bytes: &[u8],
        limits: &Limits,
        read: impl FnOnce(&[u8], &Budget) -> Result<T>,
    ) -> Result<T> {
        read(bytes, &limits.budget(bytes)).map_err(|error| error.within(self))
    }

    /// Decodes every value and counts them. Long zlib streams go through a small buffer.
    #[cfg(feature = "document")]
    pub(crate) fn count(self, bytes: &[u8], budget: &Budget) -> Result<usize> {
        use super::sink::Sink;
        match self {
            Self::DeltazlibInt => Sink::count(budget, |sink| delta_zlib_int::scan(bytes, sink)),
            Self::QuantizedzlibFloat => {
                Sink::count(budget, |sink| quantized_zlib_float::scan(bytes, sink))
            }
            Self::ZlibFloat => Sink::count(budget, |sink| zlib_float::scan(bytes, sink)),
            Self::ZlibDouble => Sink::count(budget, |sink| zlib_double::scan(bytes, sink)),
            _ => Ok(self.read(bytes, budget)?.len()),
        }
    }

    pub(crate) fn read(self, bytes: &[u8], budget: &Budget) -> Result<Array> {
        use built_in::read_words as words;
        match self {
            Self::Hexadecimal => words(bytes, budget, u8::from_be_bytes).map(Array::Hexadecimal),
            Self::Base64 => words(bytes, budget, u8::from_be_bytes).map(Array::Base64),
            Self::Short => words(bytes, budget, i16::from_be_bytes).map(Array::Short),
            Self::Int => words(bytes, budget, i32::from_be_bytes).map(Array::Int),
            Self::Long => words(bytes, budget, i64::from_be_bytes).map(Array::Long),
            Self::Boolean => built_in::read_booleans(bytes, budget).map(Array::Boolean),
            Self::Float => words(bytes, budget, f32::from_be_bytes).map(Array::Float),
            Self::Double => words(bytes, budget, f64::from_be_bytes).map(Array::Double),
            Self::Uuid => words(bytes, budget, u128::from_be_bytes).map(Array::Uuid),
            Self::QuantizedFloat => quantized_float::read(bytes, budget).map(Array::Float),
            Self::DeltazlibInt => delta_zlib_int::read(bytes, budget).map(Array::Int),
            Self::QuantizedzlibFloat => quantized_zlib_float::read(bytes, budget).map(Array::Float),
            Self::ZlibFloat => zlib_float::read(bytes, budget).map(Array::Float),
            Self::QuantizedDouble => quantized_double::read(bytes, budget).map(Array::Double),
            Self::ZlibDouble => zlib_double::read(bytes, budget).map(Array::Double),
            Self::QuantizedzlibDouble => {
                quantized_zlib_double::read(bytes, budget).map(Array::Double)
            }
            Self::RangeInt => range_int::read(bytes, budget).map(Array::Int),
        }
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
