//! One column of a category, encoded or not.

use std::{borrow::Cow, sync::Arc};

use deltapack_core::memory::collect;

use crate::cells::{Cells, Store};
use crate::encoding::{Data, Request, Step};
use crate::error::{excerpt, expect_count};
use crate::mask::{fill_masked, is_present};
use crate::number::{Speller, parse_leniently};
use crate::tag::tag;
use crate::{Array, Error, Mask, Numbers, Result, Strings, Values, choose};

/// A named column of a [`Category`](crate::Category).
#[derive(Clone, Debug)]
pub struct Column<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) body: Body<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body<'a> {
    /// From text, and tidy. Its strings may yet be stored as numbers.
    Parsed(Cells),
    /// From the user's arrays, and tidy.
    Built(Cells),
    Encoded(Box<Encoded<'a>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Encoded<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) mask: Option<Data<'a>>,
    pub(crate) row_count: usize,
    /// `None` if the user named the chain, which is then written as it is.
    pub(crate) source: Option<Source>,
}

/// Where a column was read, for the errors that only decoding finds.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) category: Arc<str>,
    pub(crate) offset: usize,
}

impl<'a> Column<'a> {
    /// A column whose values are all present. Its type and chain are chosen when it is written.
    pub fn new(name: impl Into<Cow<'a, str>>, values: impl Into<Values>) -> Result<Self> {
        Self::build(name.into(), values.into(), None)
    }

    /// Like [`new`](Self::new), with a mask for each value.
    pub fn masked(
        name: impl Into<Cow<'a, str>>,
        values: impl Into<Values>,
        mask: Vec<Mask>,
    ) -> Result<Self> {
        Self::build(name.into(), values.into(), Some(mask))
    }

    fn build(name: Cow<'a, str>, values: Values, mask: Option<Vec<Mask>>) -> Result<Self> {
        if let Some(mask) = &mask {
            expect_count(values.len(), mask.len()).map_err(|error| error.within("mask"))?;
        }
        let store = Store::new(values)?;
        let body = Body::Built(Cells { store, mask }.tidy()?);
        Ok(Self { name, body })
    }

    /// Encodes the column with the given chain, which may be lossy, and keeps it when written.
    /// See [`Data::encode`].
    ///
    /// ```
    /// use binarycif::{Block, Category, Column, File, encoding::Step};
    ///
    /// let chain = [Step::FixedPoint(10.0), Step::Delta, Step::IntegerPacking];
    /// let x = Column::new("x", vec![1.04, 1.26])?.with_chain(&chain)?;
    /// let file = File::new(vec![Block::new("A", vec![Category::new("point", vec![x])?])]);
    ///
    /// let bytes = binarycif::encode(&file)?;
    /// let file = binarycif::decode(&bytes)?;
    /// assert_eq!(file.column("_point.x").unwrap().to_f64()?, [1.0, 1.3]);
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn with_chain(self, steps: &[Step]) -> Result<Self> {
        let Array { values, mask } = self.tidy_cells()?.into_owned().into_array()?;
        let body = Body::Encoded(Box::new(Encoded {
            row_count: values.len(),
            data: Data::encode(values, steps).map_err(|error| error.within(&self.name))?,
            mask: choose::encode_mask(mask.as_deref(), choose::Goal::Plain)?,
            source: None,
        }));
        Ok(Self { body, ..self })
    }

    /// The name, without the category's. It is empty for a tag that has no dot.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => cells.store.len(),
            Body::Encoded(encoded) => encoded.row_count,
        }
    }

    /// The encoded values, if the column is from BinaryCIF or has a chain of its own.
    pub fn encoded_data(&self) -> Option<&Data<'a>> {
        self.encoded().map(|encoded| &encoded.data)
    }

    /// The encoded mask, if the column is encoded and has one.
    pub fn encoded_mask(&self) -> Option<&Data<'a>> {
        self.encoded()?.mask.as_ref()
    }

    /// Decodes the column to the type that it was stored with.
    pub fn decode(&self) -> Result<Array> {
        self.unpack(false)?.into_owned().into_array()
    }

    /// Decodes the column to floats, whatever its type. A masked cell is NaN, `1.2(3)` is 1.2, and
    /// any string that is not a number is an error.
    pub fn to_f64(&self) -> Result<Vec<f64>> {
        fn widen<T: Into<f64>>(values: Vec<T>) -> Result<Vec<f64>> {
            Ok(collect(values.into_iter().map(T::into))?)
        }
        let Array { values, mask } = self.decode()?;
        let mask = mask.unwrap_or_default();
        let mut numbers = match values {
            Values::Int8(values) => widen(values),
            Values::Int16(values) => widen(values),
            Values::Int32(values) => widen(values),
            Values::Uint8(values) => widen(values),
            Values::Uint16(values) => widen(values),
            Values::Uint32(values) => widen(values),
            Values::Float32(values) => widen(values),
            Values::Float64(values) => Ok(values),
            Values::Strings(strings) => parse_rows(&strings, &mask),
        }
        .map_err(|error| self.locate(error))?;
        fill_masked(&mut numbers, &mask, f64::NAN);
        Ok(numbers)
    }

    /// Decodes the column to strings, whatever its type. Numbers are spelled as in text, and a
    /// masked cell is empty.
    pub fn to_strings(&self) -> Result<Strings> {
        let cells = self.tidy_cells()?.into_owned();
        if let Store::Strings(strings) = cells.store {
            return Ok(strings);
        }
        let mut speller = Speller::default();
        Strings::new((0..cells.store.len()).map(|row| match cells.mask_at(row) {
            Mask::Present => cells.store.spell(row, &mut speller).to_owned(),
            _ => String::new(),
        }))
    }

    /// Whether spelling alone keeps this column of a text file from being stored as numbers, so
    /// that [`Numbers::Value`] would store it differently.
    pub fn is_text_by_spelling(&self) -> bool {
        let Body::Parsed(cells) = &self.body else {
            return false;
        };
        choose::is_numeric(cells, Numbers::Value) && !choose::is_numeric(cells, Numbers::Exact)
    }

    pub(crate) fn encoded(&self) -> Option<&Encoded<'a>> {
        match &self.body {
            Body::Encoded(encoded) => Some(encoded),
            Body::Parsed(_) | Body::Built(_) => None,
        }
    }

    /// The cells, with the digits of decimals.
    pub(crate) fn cells(&self) -> Result<Cow<'_, Cells>> {
        self.unpack(true)
    }

    /// Like [`cells`](Self::cells), after [`Cells::tidy`].
    pub(crate) fn tidy_cells(&self) -> Result<Cow<'_, Cells>> {
        Ok(match self.cells()? {
            Cow::Owned(decoded) => Cow::Owned(decoded.tidy()?),
            tidy => tidy,
        })
    }

    fn unpack(&self, keep_digits: bool) -> Result<Cow<'_, Cells>> {
        match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => Ok(Cow::Borrowed(cells)),
            Body::Encoded(encoded) => (encoded.decode(keep_digits))
                .map(Cow::Owned)
                .map_err(|error| self.locate(error)),
        }
    }

    fn locate(&self, error: Error) -> Error {
        match self.encoded().and_then(|encoded| encoded.source.as_ref()) {
            Some(source) => {
                (error.within(&tag(&source.category, &self.name))).at_index(source.offset)
            }
            None => error.within(&self.name),
        }
    }

    pub(crate) fn try_into_owned(self) -> Result<Column<'static>> {
        let body = match self.body {
            Body::Parsed(cells) => Body::Parsed(cells),
            Body::Built(cells) => Body::Built(cells),
            Body::Encoded(encoded) => Body::Encoded(Box::new(Encoded {
                data: encoded.data.try_into_owned()?,
                mask: encoded.mask.map(Data::try_into_owned).transpose()?,
                row_count: encoded.row_count,
                source: encoded.source,
            })),
        };
        let name = self.name.into_owned().into();
        Ok(Column { name, body })
    }
}

impl Encoded<'_> {
    fn decode(&self, keep_digits: bool) -> Result<Cells> {
        let decode_mask = |mask: &Data<'_>| mask.decode_mask(self.row_count);
        let mask = self.mask.as_ref().map(decode_mask).transpose()?;
        let store = self.data.decode_store(Request {
            row_count: Some(self.row_count),
            mask: mask.as_deref().unwrap_or_default(),
            keep_digits,
        })?;
        Ok(Cells { store, mask })
    }
}

fn parse_rows(strings: &Strings, mask: &[Mask]) -> Result<Vec<f64>> {
    let parse = |text| parse_leniently(text).unwrap_or(f64::NAN);
    let table = collect(strings.table().map(parse))?;
    let numbers = collect(strings.indices.iter().map(|&index| table[index as usize]))?;
    match (0..numbers.len()).find(|&row| numbers[row].is_nan() && is_present(mask, row)) {
        None => Ok(numbers),
        Some(row) => Err(Error::invalid(format!(
            "row {} holds `{}`, which is not a number",
            row + 1,
            excerpt(strings.get(row).unwrap_or_default())
        ))),
    }
}
