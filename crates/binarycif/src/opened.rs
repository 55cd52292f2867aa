//! A column on its way to cells. If it is from BinaryCIF, its chains have been read.

use std::borrow::Cow;

use crate::cells::Cells;
use crate::column::Body;
use crate::encoded::Encoded;
use crate::encoding::{Data, Encoding};
use crate::number::{as_integer, places_of};
use crate::{Array, Column, Error, Mask, Result, Values, spellings};

pub(crate) struct Opened<'c> {
    pub(crate) column: &'c Column<'c>,
    encoded: Option<Cow<'c, Encoded<'c>>>,
}

impl Column<'_> {
    pub(crate) fn open(&self) -> Result<Opened<'_>> {
        let encoded = match &self.body {
            Body::Encoded(encoded) => Some(Cow::Borrowed(&**encoded)),
            Body::Stored(stored) => Some(Cow::Owned(stored.read()?)),
            Body::Text(_) | Body::Parsed(_) | Body::Built(_) => None,
        };
        let column = self;
        Ok(Opened { column, encoded })
    }

    /// The cells as text spells them: decimals keep their digits, and odd spellings make strings.
    pub(crate) fn cells(&self) -> Result<Cow<'_, Cells>> {
        self.open()?.cells()
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.body {
            Body::Stored(stored) => stored.locate(error, self.name()),
            _ => error.within(self.name()),
        }
    }
}

impl<'c> Opened<'c> {
    pub(crate) fn encoded(&self) -> Option<&Encoded<'c>> {
        self.encoded.as_deref()
    }

    /// The cells, which may have [odd](Cells::odd) rows. Those of BinaryCIF have them only if they
    /// `keep_digits`.
    pub(crate) fn unpack(&self, keep_digits: bool) -> Result<Cow<'c, Cells>> {
        let cells = match (&self.column.body, self.encoded()) {
            (Body::Parsed(cells) | Body::Built(cells), _) => return Ok(Cow::Borrowed(cells)),
            (Body::Text(span), _) => span.cells(),
            (_, Some(encoded)) => encoded.decode(keep_digits),
            (_, None) => unreachable!("every other body is encoded"),
        };
        (cells.map(Cow::Owned)).map_err(|error| self.column.locate(error))
    }

    /// Like [`Column::cells`].
    pub(crate) fn cells(&self) -> Result<Cow<'c, Cells>> {
        Cells::without_odd(self.unpack(true)?)
    }

    /// The cells with their digits, after [`Cells::tidy`]. They may have odd rows.
    pub(crate) fn tidy_cells(&self) -> Result<Cow<'c, Cells>> {
        let cells = self.unpack(true)?;
        match self.encoded {
            Some(_) => cells.into_owned().tidy().map(Cow::Owned),
            None => Ok(cells),
        }
    }

    /// Like [`Column::decode`].
    pub(crate) fn decode(&self) -> Result<Array> {
        let mut array = self.unpack(false)?.into_owned().into_array()?;
        let mask = array.mask.as_deref().unwrap_or_default();
        match &mut array.values {
            Values::Float32(values) => self.sign_zeros(values, mask),
            Values::Float64(values) => self.sign_zeros(values, mask),
            _ => {}
        }
        Ok(array)
    }

    /// FixedPoint and integers have no -0, so the sign comes from the spelling.
    pub(crate) fn sign_zeros<T: From<f32> + PartialEq>(&self, values: &mut [T], mask: &[Mask]) {
        if let Some(encoded) = self.encoded() {
            spellings::sign_zeros(values, mask, &encoded.spellings);
        }
    }

    /// The first step of its chain, if it has one.
    pub(crate) fn first_step(&self) -> Option<&Encoding<'c>> {
        self.encoded()?.data.encodings().first()
    }

    /// Whether the column's strings could be numbers, of which only the spelling is known.
    pub(crate) fn is_untyped(&self) -> bool {
        !self.column.is_built() && !matches!(self.first_step(), Some(Encoding::StringArray { .. }))
    }

    /// If floats were rounded to steps that are not decimals: that encoding, and the rest of the data.
    pub(crate) fn quantized(&self) -> Option<(Encoding<'static>, Data<'_>)> {
        let data = &self.encoded()?.data;
        let (first, rest) = data.encodings().split_first()?;
        let rounding = match *first {
            Encoding::IntervalQuantization { interval, src_type } if src_type.is_float() => {
                Encoding::IntervalQuantization { interval, src_type }
            }
            // Not every reader takes a factor that is not whole.
            Encoding::FixedPoint { factor, src_type }
                if src_type.is_float()
                    && as_integer(factor) > Some(0)
                    && places_of(factor).is_none() =>
            {
                Encoding::FixedPoint { factor, src_type }
            }
            _ => return None,
        };
        Some((rounding, Data::new(data.bytes(), rest.to_vec())))
    }
}
