//! The parts of a column of BinaryCIF.

use std::borrow::Cow;

use deltapack_core::memory::copy_str;

use crate::cells::Cells;
use crate::encoding::{Data, Request};
use crate::{Mask, Result, spellings};

#[derive(Clone, Debug)]
pub(crate) struct Encoded<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) mask: Option<Data<'a>>,
    /// See [`spellings`]. Empty if there are none.
    pub(crate) spellings: Cow<'a, str>,
    pub(crate) row_count: usize,
}

impl Encoded<'_> {
    pub(crate) fn decode_mask(&self) -> Result<Option<Vec<Mask>>> {
        let decode = |mask: &Data<'_>| mask.decode_mask(self.row_count);
        self.mask.as_ref().map(decode).transpose()
    }

    pub(crate) fn decode(&self, keep_digits: bool) -> Result<Cells> {
        let mask = self.decode_mask()?;
        let store = self.data.decode_store(Request {
            row_count: Some(self.row_count),
            mask: mask.as_deref().unwrap_or_default(),
            keep_digits,
        })?;
        let cells = Cells::new(store, mask);
        match keep_digits && !self.spellings.is_empty() {
            true => spellings::apply(cells, &self.spellings),
            false => Ok(cells),
        }
    }

    pub(crate) fn try_into_owned(self) -> Result<Encoded<'static>> {
        Ok(Encoded {
            data: self.data.try_into_owned()?,
            mask: self.mask.map(Data::try_into_owned).transpose()?,
            spellings: copy_str(&self.spellings)?.into(),
            row_count: self.row_count,
        })
    }
}
