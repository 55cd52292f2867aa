//! From an algorithm to the module that implements it.

use deltapack_core::Budget;

use super::algorithm::Algorithm;
use super::{
    built_in, delta_zlib_int, quantized_double, quantized_float, quantized_zlib_double,
    quantized_zlib_float, range_int, zlib_double, zlib_float,
};
use crate::{Array, Limits, Result};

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
    ///
    /// # Errors
    ///
    /// If `bytes` is damaged, holds another number of values than its header says, or would expand
    /// past [`Limits::max_memory`].
    pub fn decode(self, bytes: &[u8], limits: &Limits) -> Result<Array> {
        self.run(bytes, limits, |bytes, budget| self.read(bytes, budget))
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
