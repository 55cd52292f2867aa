//! The voxels of one model.

use std::borrow::Cow;

use deltapack_core::Budget;
use nom::number::complete::le_u32;

use crate::error::Context;
use crate::fill::fill;
use crate::models::cursor::{Cursor, cells, size};
use crate::{Error, Result};

/// The most cells along a side of one model.
pub(in crate::models) const MAX_SIDE: u32 = 256;

pub(super) struct Model<'a> {
    pub(super) size: [u32; 3],
    /// x, y, z and a colour's index.
    pub(super) voxels: Cow<'a, [[u8; 4]]>,
    pub(super) offset: u64,
}

impl<'a> Model<'a> {
    /// An `XYZI` chunk, which follows its size.
    pub(super) fn listed(mut content: Cursor<'a>, size: Option<[u32; 3]>) -> Result<Self> {
        let offset = content.offset() as u64;
        let size = size.ok_or_else(|| content.invalid("XYZI comes before any SIZE"))?;
        let count = content.read(le_u32)?;
        let voxels = content.array(count.into(), 4)?.as_chunks().0.into();
        Ok(Self {
            size,
            voxels,
            offset,
        })
    }

    /// The `TDCZ` chunk of the game Teardown: a size, then in zlib an index for each cell, x fastest.
    pub(super) fn deflated(mut content: Cursor<'a>, budget: &Budget) -> Result<Self> {
        let (context, offset) = (content.context, content.offset() as u64);
        let size @ [width, height, _] = content.read(size)?;
        if size.iter().any(|&side| side > MAX_SIDE) {
            let cause = format!("a side of a TDCZ model is longer than {MAX_SIDE}");
            return Err(Error::unsupported(cause).within(context).at_byte(offset));
        }
        // The stream is flushed but never finished, so it is read no further than the cells.
        let mut stream = zlib::Reader::new(content.rest, zlib::Container::Zlib, u64::MAX);
        let mut indices = budget.filled(cells(size) as usize).context(context)?;
        let read = fill(&mut stream, &mut indices).context(context);
        if read.map_err(|error| error.offset_by(content.offset() as u64))? < indices.len() {
            return Err(content.truncated());
        }
        let filled = || (0u32..).zip(&indices).filter(|&(_, &index)| index != 0);
        let mut voxels = budget.vec(filled().count()).context(context)?;
        voxels.extend(filled().map(|(cell, &index)| {
            let [x, y, z] = [cell % width, cell / width % height, cell / width / height];
            [x as u8, y as u8, z as u8, index]
        }));
        budget.release(indices);
        Ok(Self {
            size,
            voxels: voxels.into(),
            offset,
        })
    }
}
