//! Building a chain ("Encoding Process").

use std::borrow::Cow;

use deltapack_core::memory::{collect, copy_str};

use super::integer_packing::{self, Packing};
use super::interval_quantization::{self, Interval};
use super::{Data, DataType, Encoding, byte_array, delta, fixed_point, run_length, string_array};
use crate::cells::Store;
use crate::{Error, Result, Strings, Values};

/// A step to apply. What an [`Encoding`] records beyond this follows from the values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// [`fixed_point`] with this factor. Some readers take only whole factors below 2^31.
    FixedPoint(f64),
    /// [`interval_quantization`] to these steps.
    IntervalQuantization(Interval),
    /// [`delta`], from the first value.
    Delta,
    /// [`run_length`].
    RunLength,
    /// [`integer_packing`], into the words that take the fewest bytes.
    IntegerPacking,
}

/// Integers on their way to bytes, with the steps applied so far.
pub(crate) struct IntegerChain<'v> {
    values: Cow<'v, [i32]>,
    encodings: Vec<Encoding<'static>>,
}

impl<'v> IntegerChain<'v> {
    pub(crate) fn new(values: &'v [i32]) -> Self {
        let (values, encodings) = (values.into(), Vec::new());
        Self { values, encodings }
    }

    /// The values after the steps so far.
    pub(crate) fn values(&self) -> &[i32] {
        &self.values
    }

    /// Puts the step that made integers of floats first, if there was one.
    pub(crate) fn after(mut self, rounding: Option<Encoding<'static>>) -> Self {
        if let Some(rounding) = rounding {
            self.encodings.insert(0, rounding);
        }
        self
    }

    pub(crate) fn delta(&mut self) -> Result<()> {
        let origin = self.values.first().copied().unwrap_or(0);
        self.values = delta::encode(&self.values, origin)?.into();
        let src_type = DataType::Int32;
        self.encodings.push(Encoding::Delta { origin, src_type });
        Ok(())
    }

    pub(crate) fn run_length(&mut self) -> Result<()> {
        let (src_type, src_size) = (DataType::Int32, self.values.len());
        self.values = run_length::encode(&self.values)?.into();
        self.encodings
            .push(Encoding::RunLength { src_type, src_size });
        Ok(())
    }

    /// `word_count` must be that of the values, whose sign `packing` must allow.
    pub(crate) fn into_packed(
        mut self,
        packing: Packing,
        word_count: u64,
    ) -> Result<Data<'static>> {
        let src_size = self.values.len();
        let bytes = integer_packing::encode_bytes(&self.values, packing, word_count)?;
        self.encodings
            .push(Encoding::IntegerPacking { packing, src_size });
        self.encodings
            .push(Encoding::ByteArray(packing.data_type()));
        Ok(Data::new(bytes, self.encodings))
    }

    /// The values must fit `data_type`.
    pub(crate) fn into_bytes(mut self, data_type: DataType) -> Result<Data<'static>> {
        self.encodings.push(Encoding::ByteArray(data_type));
        let bytes = byte_array::integer_bytes(&self.values, data_type)?;
        Ok(Data::new(bytes, self.encodings))
    }

    fn apply(mut self, steps: &[Step]) -> Result<Data<'static>> {
        for (index, step) in steps.iter().enumerate() {
            match step {
                Step::Delta => self.delta()?,
                Step::RunLength => self.run_length()?,
                Step::IntegerPacking if index + 1 == steps.len() => {
                    let [narrow, wide] = Packing::both(self.values.iter().any(|&value| value < 0));
                    let [narrow_words, wide_words] =
                        [narrow, wide].map(|packing| packing.word_count(&self.values));
                    return match narrow_words <= 2 * wide_words {
                        true => self.into_packed(narrow, narrow_words),
                        false => self.into_packed(wide, wide_words),
                    };
                }
                Step::IntegerPacking => {
                    return Err(Error::invalid("IntegerPacking must come last"));
                }
                _ => return Err(Error::invalid(format!("{step:?} needs floats"))),
            }
        }
        self.into_bytes(DataType::Int32)
    }
}

impl Data<'_> {
    /// Applies `steps` to `values` ("Encoding Process"), and the ByteArray that ends every chain.
    ///
    /// Floats take FixedPoint or IntervalQuantization first, or no step at all. Strings become a
    /// StringArray whose indices take the steps. IntegerPacking can only come last.
    ///
    /// # Errors
    ///
    /// If the steps break those rules, or a value passes 32 bits on the way.
    pub fn encode(values: impl Into<Values>, steps: &[Step]) -> Result<Self> {
        apply(values.into(), steps)
    }
}

impl Data<'static> {
    /// A StringArray, whose offsets and indices are encoded by the two functions.
    pub(crate) fn of_strings(
        strings: &Strings,
        encode_offsets: impl FnOnce(&[i32]) -> Result<Self>,
        encode_indices: impl FnOnce(&[i32]) -> Result<Self>,
    ) -> Result<Self> {
        let (string_data, offsets, indices) = string_array::encode(strings)?;
        let indices = encode_indices(indices)?;
        let encoding = Encoding::StringArray {
            data_encoding: indices.encodings,
            string_data: copy_str(string_data)?.into(),
            offsets: Box::new(encode_offsets(&offsets)?),
        };
        Ok(Self::new(indices.bytes, vec![encoding]))
    }
}

fn apply(values: Values, steps: &[Step]) -> Result<Data<'static>> {
    if steps.is_empty() && !matches!(values, Values::Strings(_)) {
        let (bytes, data_type) = byte_array::encode(values)?;
        return Ok(Data::new(bytes, vec![Encoding::ByteArray(data_type)]));
    }
    match Store::new(values)? {
        Store::Strings(strings) => Data::of_strings(
            &strings,
            |offsets| IntegerChain::new(offsets).apply(&[Step::Delta, Step::IntegerPacking]),
            |indices| IntegerChain::new(indices).apply(steps),
        ),
        Store::Doubles(values) => apply_to_floats(&values, DataType::Float64, steps),
        Store::Singles(values) => {
            let values = collect(values.into_iter().map(f64::from))?;
            apply_to_floats(&values, DataType::Float32, steps)
        }
        Store::Integers(values, DataType::Uint32) if values.iter().any(|&bits| bits < 0) => Err(
            Error::unrepresentable("only a bare ByteArray holds integers from 2^31"),
        ),
        Store::Integers(values, _) | Store::Decimals { digits: values, .. } => {
            IntegerChain::new(&values).apply(steps)
        }
    }
}

fn apply_to_floats(values: &[f64], src_type: DataType, steps: &[Step]) -> Result<Data<'static>> {
    let (integers, encoding) = match *steps {
        [Step::FixedPoint(factor), ..] => (
            fixed_point::encode(values, factor)?,
            Encoding::FixedPoint { factor, src_type },
        ),
        [Step::IntervalQuantization(interval), ..] => (
            interval_quantization::encode(values, interval)?,
            Encoding::IntervalQuantization { interval, src_type },
        ),
        _ => {
            return Err(Error::invalid(
                "floats need FixedPoint or IntervalQuantization first",
            ));
        }
    };
    IntegerChain::new(&integers)
        .after(Some(encoding))
        .apply(&steps[1..])
}
