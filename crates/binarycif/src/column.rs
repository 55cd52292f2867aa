//! One column of a category, encoded or not.

use std::borrow::Cow;
use std::sync::Arc;

use crate::binary::Stored;
use crate::cells::{Cells, Store};
use crate::encoded::Encoded;
use crate::encoding::{Data, Step};
use crate::error::expect_count;
use crate::text::Span;
use crate::typing::{Purpose, retype};
use crate::{Array, ItemType, Mask, Numbers, Result, Values, choose};

/// A named column of a [`Category`](crate::Category).
///
/// One that was read is a range of its file until it is asked for, and is decoded anew each time.
/// It shares those bytes with the other columns of the file, and so does a clone.
#[derive(Clone, Debug)]
pub struct Column<'a> {
    /// `None` while it has the name that its body has in the file.
    pub(crate) name: Option<Cow<'a, str>>,
    pub(crate) body: Body<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body<'a> {
    /// Text that has been checked, but not parsed.
    Text(Span<'a>),
    /// From text or spelled like it, and tidy. Its strings may yet be stored as numbers.
    Parsed(Arc<Cells>),
    /// From the user's arrays, and tidy.
    Built(Arc<Cells>),
    /// A map of BinaryCIF that has been checked, but not read.
    Stored(Stored<'a>),
    /// With a chain that the user named, which is written as it is.
    Encoded(Box<Encoded<'a>>),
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
        let cells = Cells::new(store, mask).tidy()?;
        Ok(Self {
            name: Some(name),
            body: Body::Built(cells.into()),
        })
    }

    /// Takes the strings of a new column for cells of text, which may yet be stored as numbers. For
    /// our own front ends, and no stable API.
    #[doc(hidden)]
    #[must_use]
    pub fn into_untyped(mut self) -> Self {
        if let Body::Built(cells) = self.body {
            self.body = Body::Parsed(cells);
        }
        self
    }

    /// Replaces the body, and keeps the name.
    pub(crate) fn set_body(&mut self, body: Body<'a>) {
        if self.name.is_none() {
            self.name = Some(self.name().to_owned().into());
        }
        self.body = body;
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
    pub fn with_chain(mut self, steps: &[Step]) -> Result<Self> {
        let cells = Cells::without_odd(self.open()?.unpack(false)?)?;
        let Array { values, mask } = cells.into_owned().tidy()?.into_array()?;
        self.set_body(Body::Encoded(Box::new(Encoded {
            row_count: values.len(),
            data: Data::encode(values, steps).map_err(|error| error.within(self.name()))?,
            mask: choose::encode_mask(mask.as_deref(), choose::Goal::Plain)?,
            spellings: "".into(),
        })));
        Ok(self)
    }

    /// The name, without the category's. It is empty for a tag that has no dot.
    pub fn name(&self) -> &str {
        match (&self.name, &self.body) {
            (Some(name), _) => name,
            (None, Body::Text(span)) => span.name(),
            (None, Body::Stored(stored)) => stored.name(),
            (None, _) => "",
        }
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => cells.store.len(),
            Body::Encoded(encoded) => encoded.row_count,
            Body::Text(span) => span.row_count(),
            Body::Stored(stored) => stored.row_count(),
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
        self.open()?.decode()
    }

    /// Like [`decode`](Self::decode), but a column that holds an array gives it up without a copy.
    pub fn into_array(self) -> Result<Array> {
        match self.body {
            Body::Parsed(cells) | Body::Built(cells) => Arc::unwrap_or_clone(cells).into_array(),
            _ => self.decode(),
        }
    }

    /// Decodes the mask alone. Without one, every value is present.
    pub fn mask(&self) -> Result<Option<Vec<Mask>>> {
        let mask = match &self.body {
            Body::Parsed(cells) | Body::Built(cells) => Ok(cells.mask.clone()),
            Body::Text(span) => span.mask(),
            Body::Stored(stored) => stored.read().and_then(|it| it.decode_mask()),
            Body::Encoded(encoded) => encoded.decode_mask(),
        };
        mask.map_err(|error| self.locate(error))
    }

    /// Whether this is a column of text whose cells are all numbers, but decode to strings because
    /// of spellings such as `-0.000`. BinaryCIF stores it as numbers all the same, with the
    /// spellings beside them unless [`Numbers::Value`] is asked for.
    pub fn is_text_by_spelling(&self) -> bool {
        let retyped = || {
            let cells = self.open()?.unpack(true)?;
            retype(&cells, ItemType::Inferred, Purpose::Write(Numbers::Exact))
        };
        self.is_text() && matches!(retyped(), Ok(Some(numbers)) if !numbers.spellings.is_empty())
    }

    /// Builds the array of a column that has none yet, and drops it.
    pub(crate) fn check(&self) -> Result<()> {
        match self.body {
            Body::Parsed(_) | Body::Built(_) => Ok(()),
            Body::Text(_) => self.open()?.unpack(false).map(drop),
            Body::Stored(_) | Body::Encoded(_) => self.decode().map(drop),
        }
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(self.body, Body::Text(_) | Body::Parsed(_))
    }

    pub(crate) fn is_built(&self) -> bool {
        matches!(self.body, Body::Built(_))
    }

    fn encoded(&self) -> Option<&Encoded<'a>> {
        match &self.body {
            Body::Encoded(encoded) => Some(encoded),
            Body::Stored(stored) => stored.lend(),
            Body::Text(_) | Body::Parsed(_) | Body::Built(_) => None,
        }
    }
}
