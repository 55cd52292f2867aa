//! Encoded bytes together with their chain, as a file describes it ("Encoding Methods").

use std::{borrow::Cow, fmt};

use deltapack_core::memory::{copy_bytes, copy_str};

use super::integer_packing::Packing;
use super::interval_quantization::Interval;
use crate::Result;
use crate::data_type::DataType;

/// Encoded bytes, and the encodings that made them, first to last.
///
/// Displays as its chain: `Delta > RunLength > ByteArray(Int32)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Data<'a> {
    pub(crate) bytes: Cow<'a, [u8]>,
    pub(crate) encodings: Vec<Encoding<'a>>,
}

impl<'a> Data<'a> {
    /// Data that was encoded elsewhere. It is checked when it is decoded.
    pub fn new(bytes: impl Into<Cow<'a, [u8]>>, encodings: Vec<Encoding<'a>>) -> Self {
        let bytes = bytes.into();
        Self { bytes, encodings }
    }

    /// The encoded bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The encodings, in the order in which they were applied.
    pub fn encodings(&self) -> &[Encoding<'a>] {
        &self.encodings
    }

    /// The size of the encoded bytes, with the strings and offsets of a StringArray.
    pub fn payload_len(&self) -> usize {
        let table_len = |encoding: &Encoding<'_>| match encoding {
            Encoding::StringArray {
                string_data,
                offsets,
                ..
            } => string_data.len() + offsets.payload_len(),
            _ => 0,
        };
        self.bytes.len() + self.encodings.iter().map(table_len).sum::<usize>()
    }

    pub(crate) fn try_into_owned(self) -> Result<Data<'static>> {
        let bytes = match self.bytes {
            Cow::Borrowed(bytes) => copy_bytes(bytes)?,
            Cow::Owned(bytes) => bytes,
        };
        Ok(Data::new(bytes, owned_chain(self.encodings)?))
    }
}

fn owned_chain(encodings: Vec<Encoding<'_>>) -> Result<Vec<Encoding<'static>>> {
    use Encoding::*;
    let own = |encoding| {
        Ok(match encoding {
            ByteArray(data_type) => ByteArray(data_type),
            FixedPoint { factor, src_type } => FixedPoint { factor, src_type },
            IntervalQuantization { interval, src_type } => {
                IntervalQuantization { interval, src_type }
            }
            RunLength { src_type, src_size } => RunLength { src_type, src_size },
            Delta { origin, src_type } => Delta { origin, src_type },
            IntegerPacking { packing, src_size } => IntegerPacking { packing, src_size },
            StringArray {
                data_encoding,
                string_data,
                offsets,
            } => StringArray {
                data_encoding: owned_chain(data_encoding)?,
                string_data: copy_str(&string_data)?.into(),
                offsets: Box::new(offsets.try_into_owned()?),
            },
        })
    };
    encodings.into_iter().map(own).collect()
}

impl fmt::Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Chain(&self.encodings).fmt(f)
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
        string_data: Cow<'a, str>,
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
struct Chain<'e>(&'e [Encoding<'e>]);

impl fmt::Display for Chain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.0.iter().enumerate() {
            write!(f, "{}{step}", if index == 0 { "" } else { " > " })?;
        }
        Ok(())
    }
}
