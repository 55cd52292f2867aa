//! What a file says of each step of a chain ("Encoding Methods").

use std::fmt;

use super::Data;
use super::integer_packing::Packing;
use super::interval_quantization::Interval;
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

/// One step of a chain, with what is needed to undo it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Encoding<'a> {
    /// See [`byte_array`](super::byte_array).
    ByteArray(DataType),
    /// See [`fixed_point`](super::fixed_point).
    FixedPoint {
        /// What the values were multiplied by.
        factor: f64,
        /// The type that this decodes to.
        src_type: DataType,
    },
    /// See [`interval_quantization`](super::interval_quantization).
    IntervalQuantization {
        /// The steps that the values were rounded to.
        interval: Interval,
        /// The type that this decodes to.
        src_type: DataType,
    },
    /// See [`run_length`](super::run_length).
    RunLength {
        /// The type that this decodes to.
        src_type: DataType,
        /// The number of values that this decodes to.
        src_size: usize,
    },
    /// See [`delta`](super::delta).
    Delta {
        /// What the first difference is added to.
        origin: i32,
        /// The type that this decodes to, in which the sums wrap.
        src_type: DataType,
    },
    /// See [`integer_packing`](super::integer_packing).
    IntegerPacking {
        /// The type of the packed words.
        packing: Packing,
        /// The number of values that this decodes to.
        src_size: usize,
    },
    /// See [`string_array`](super::string_array).
    StringArray {
        /// The chain of the indices.
        data_encoding: Vec<Encoding<'a>>,
        /// The strings, end to end.
        string_data: std::borrow::Cow<'a, str>,
        /// Where each string starts, and where the last one ends.
        offsets: Box<Data<'a>>,
    },
}

impl Encoding<'_> {
    /// The name of the encoding in the file, such as `RunLength`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::ByteArray(_) => "ByteArray",
            Self::FixedPoint { .. } => "FixedPoint",
            Self::IntervalQuantization { .. } => "IntervalQuantization",
            Self::RunLength { .. } => "RunLength",
            Self::Delta { .. } => "Delta",
            Self::IntegerPacking { .. } => "IntegerPacking",
            Self::StringArray { .. } => "StringArray",
        }
    }
}

/// The kind and its chief parameter, such as `FixedPoint(1000)`.
impl fmt::Display for Encoding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind())?;
        match self {
            Self::ByteArray(data_type) => write!(f, "({data_type:?})"),
            Self::FixedPoint { factor, .. } => write!(f, "({factor})"),
            Self::IntervalQuantization { interval, .. } => write!(f, "({})", interval.num_steps),
            Self::StringArray { data_encoding, .. } => write!(f, "({})", Chain(data_encoding)),
            Self::RunLength { .. } | Self::Delta { .. } | Self::IntegerPacking { .. } => Ok(()),
        }
    }
}

/// Displays steps in the order in which they were applied.
pub(super) struct Chain<'e>(pub(super) &'e [Encoding<'e>]);

impl fmt::Display for Chain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.0.iter().enumerate() {
            write!(f, "{}{step}", if index == 0 { "" } else { " > " })?;
        }
        Ok(())
    }
}
