//! One column of a category, encoded or not.

use std::{borrow::Cow, sync::Arc};

use deltapack_core::memory::copy_str;

use crate::cells::{Cells, Store};
use crate::encoding::{Data, Encoding, Request, Step};
use crate::error::expect_count;
use crate::number::{as_integer, places_of};
use crate::tag::tag;
use crate::typing::{Purpose, retype};
use crate::{Array, Error, ItemType, Mask, Numbers, Result, Values, choose, spellings};

/// A named column of a [`Category`](crate::Category).
#[derive(Clone, Debug)]
pub struct Column<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) body: Body<'a>,
    /// Whether text had it in a loop, which one row does not show.
    pub(crate) was_in_loop: bool,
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
    /// See [`spellings`]. Empty if there are none.
    pub(crate) spellings: Cow<'a, str>,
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
    ///
    /// # Errors
    ///
    /// If `values` and `mask` differ in length.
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
        Ok(Self {
            name,
            body,
            was_in_loop: false,
        })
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
    ///
    /// # Errors
    ///
    /// If the steps do not suit the values' type, or a value passes 32 bits on the way.
    pub fn with_chain(self, steps: &[Step]) -> Result<Self> {
        let Array { values, mask } = self.unpack(false)?.into_owned().tidy()?.into_array()?;
        let body = Body::Encoded(Box::new(Encoded {
            row_count: values.len(),
            data: Data::encode(values, steps).map_err(|error| error.within(&self.name))?,
            mask: choose::encode_mask(mask.as_deref(), choose::Goal::Plain)?,
            spellings: "".into(),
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

    /// Decodes the column to the type that it was stored with, which depends on its writer. In
    /// text the spelling decides. [`decode_as`](Self::decode_as) gives the type of its item.
    ///
    /// # Errors
    ///
    /// A column of BinaryCIF is first checked here, so its bytes may not fit its chain or its
    /// number of rows. The same goes for every other method that decodes.
    pub fn decode(&self) -> Result<Array> {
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

    /// Like [`decode`](Self::decode), but a column from text gives up its array without a copy.
    pub fn into_array(self) -> Result<Array> {
        match self.body {
            Body::Parsed(cells) | Body::Built(cells) => cells.into_array(),
            Body::Encoded(_) => self.decode(),
        }
    }

    /// Decodes the mask alone. Without one, every value is present.
    pub fn mask(&self) -> Result<Option<Vec<Mask>>> {
        match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => Ok(cells.mask.clone()),
            Body::Encoded(encoded) => encoded.decode_mask().map_err(|error| self.locate(error)),
        }
    }

    /// Whether this is a column of text whose cells are all numbers, but held as strings because
    /// of spellings such as `-0.000`. BinaryCIF stores it as numbers all the same, with the
    /// spellings beside them unless [`Numbers::Value`] is asked for.
    pub fn is_text_by_spelling(&self) -> bool {
        let Body::Parsed(cells) = &self.body else {
            return false;
        };
        let retyped = retype(cells, ItemType::Inferred, Purpose::Write(Numbers::Exact));
        matches!(retyped, Ok(Some(numbers)) if !numbers.spellings.is_empty())
    }

    /// Whether the column's strings could be numbers, of which only the spelling is known.
    pub(crate) fn is_untyped(&self) -> bool {
        match &self.body {
            Body::Parsed(_) => true,
            Body::Built(_) => false,
            Body::Encoded(encoded) => {
                !matches!(encoded.data.encodings(), [Encoding::StringArray { .. }, ..])
            }
        }
    }

    pub(crate) fn encoded(&self) -> Option<&Encoded<'a>> {
        match &self.body {
            Body::Encoded(encoded) => Some(encoded),
            Body::Parsed(_) | Body::Built(_) => None,
        }
    }

    /// If floats were rounded to steps that are not decimals: that encoding, and the rest of the data.
    pub(crate) fn quantized(&self) -> Option<(Encoding<'static>, Data<'_>)> {
        let data = self.encoded_data()?;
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

    /// The cells as text spells them: decimals keep their digits, and odd spellings are strings.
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

    pub(crate) fn unpack(&self, keep_digits: bool) -> Result<Cow<'_, Cells>> {
        match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => Ok(Cow::Borrowed(cells)),
            Body::Encoded(encoded) => (encoded.decode(keep_digits))
                .map(Cow::Owned)
                .map_err(|error| self.locate(error)),
        }
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        match self.encoded().and_then(|encoded| encoded.source.as_ref()) {
            Some(source) => {
                (error.within(tag(&source.category, &self.name))).at_index(source.offset)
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
                spellings: copy_str(&encoded.spellings)?.into(),
                row_count: encoded.row_count,
                source: encoded.source,
            })),
        };
        let name = self.name.into_owned().into();
        Ok(Column {
            name,
            body,
            was_in_loop: self.was_in_loop,
        })
    }
}

impl Encoded<'_> {
    fn decode_mask(&self) -> Result<Option<Vec<Mask>>> {
        let decode = |mask: &Data<'_>| mask.decode_mask(self.row_count);
        self.mask.as_ref().map(decode).transpose()
    }

    fn decode(&self, keep_digits: bool) -> Result<Cells> {
        let mask = self.decode_mask()?;
        let store = self.data.decode_store(Request {
            row_count: Some(self.row_count),
            mask: mask.as_deref().unwrap_or_default(),
            keep_digits,
        })?;
        let mut cells = Cells { store, mask };
        if keep_digits && let Some(strings) = spellings::apply(&cells, &self.spellings)? {
            cells.store = Store::Strings(strings);
        }
        Ok(cells)
    }
}
