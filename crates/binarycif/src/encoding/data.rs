//! Encoded bytes together with their chain.

use std::{borrow::Cow, fmt};

use deltapack_core::memory::{collect, copy_str};

use super::describe::Chain;
use super::{Encoding, Request, Step, chain, undo};
use crate::cells::Store;
use crate::{Error, Mask, Result, Values};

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

    /// Applies `steps` to `values` ("Encoding Process"), and the ByteArray that ends every chain.
    ///
    /// Floats take FixedPoint or IntervalQuantization first, or no step at all. Strings become a
    /// StringArray whose indices take the steps. IntegerPacking can only come last.
    pub fn encode(values: impl Into<Values>, steps: &[Step]) -> Result<Self> {
        chain::apply(values.into(), steps)
    }

    /// Undoes the encodings, last to first ("Decoding Process").
    pub fn decode(&self) -> Result<Values> {
        self.decode_store(Request::default())?.into_values()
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

    pub(crate) fn decode_store(&self, request: Request<'_>) -> Result<Store> {
        undo::undo(&self.bytes, &self.encodings, request)
    }

    pub(crate) fn decode_mask(&self, row_count: usize) -> Result<Vec<Mask>> {
        let request = Request {
            row_count: Some(row_count),
            ..Request::default()
        };
        let codes = undo::integers(self.decode_store(request)?, "a mask")?;
        let is_unknown = |code: i32| code as u32 > Mask::Unknown as u32;
        if codes
            .iter()
            .fold(false, |any, &code| any | is_unknown(code))
        {
            return Err(Error::invalid("a mask holds a value other than 0, 1 and 2"));
        }
        Ok(collect(
            codes.iter().map(|&code| Mask::from_code(code as u8)),
        )?)
    }

    /// The bytes that decoding into `row_count` values takes, by the sizes that are declared.
    pub(crate) fn footprint(&self, row_count: usize) -> u64 {
        (row_count as u64)
            .saturating_mul(4)
            .saturating_add(undo::extra_footprint(&self.encodings, row_count))
    }

    pub(crate) fn try_into_owned(self) -> Result<Data<'static>> {
        let bytes = match self.bytes {
            Cow::Borrowed(bytes) => collect(bytes.iter().copied())?,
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
