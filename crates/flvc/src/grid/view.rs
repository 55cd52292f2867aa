//! An array where its owner keeps it.

use std::array::from_fn;
use std::fmt;

use deltapack_core::Budget;

use super::dtype::Dtype;
use super::{CONTEXT, Cell, Form};
use crate::error::Context;
use crate::{Error, Result, Scalar, Schema};

/// A borrowed array of the shape (X, Y, Z) or (X, Y, Z, K), for [`write_grid`](crate::write_grid).
///
/// A cell is empty if all its bits are zero, so `-0.0` is a voxel. Bools of three dimensions become
/// bare positions. Three or four bytes in each cell are RGB or RGBA, and become the attribute
/// `color`. Anything else becomes the attribute `value`.
#[derive(Clone)]
pub struct GridView<'a> {
    bytes: &'a [u8],
    dtype: Dtype,
    first: usize,
    /// The bytes from one value to the next, along each axis.
    steps: [isize; 4],
    pub(crate) form: Form,
    pub(crate) cell: Cell,
    pub(crate) schema: Schema,
}

impl fmt::Debug for GridView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridView")
            .field("size", &self.form.size)
            .field("schema", &self.schema)
            .finish_non_exhaustive()
    }
}

impl<'a> GridView<'a> {
    /// `values` in C order: the last axis runs fastest.
    ///
    /// # Errors
    /// If the shape does not have three or four axes, or not as many values.
    pub fn new<T: Scalar>(values: &'a [T], shape: &[usize]) -> Result<Self> {
        if shape
            .iter()
            .fold(1, |all: usize, &side| all.saturating_mul(side))
            != values.len()
        {
            let cause = format!("{} values do not have the shape {shape:?}", values.len());
            return Err(Error::invalid(cause).within(CONTEXT));
        }
        Self::strided(values, shape, 0, &packed_strides(shape, 1))
    }

    /// `values` in any order. `first` is the index of the array's first value, and `strides` are
    /// how far the index moves for a step along each axis.
    ///
    /// # Errors
    /// If the shape does not have three or four axes, or the array reaches past `values`.
    pub fn strided<T: Scalar>(
        values: &'a [T],
        shape: &[usize],
        first: usize,
        strides: &[isize],
    ) -> Result<Self> {
        let width = size_of::<T>();
        let steps = Vec::from_iter(strides.iter().map(|it| it.saturating_mul(width as isize)));
        let (bytes, first) = (bytemuck::cast_slice(values), first.saturating_mul(width));
        Self::of(bytes, Dtype::native(T::TYPE), shape, first, &steps)
    }

    /// Like [`strided`](Self::strided), in NumPy's terms: `first` and `strides` count bytes, and
    /// `dtype` is a type such as `>i4` or `<f2`.
    ///
    /// # Errors
    /// Also if the type is no integer, bool or float of up to 64 bits.
    pub fn from_bytes(
        bytes: &'a [u8],
        dtype: &str,
        shape: &[usize],
        first: usize,
        strides: &[isize],
    ) -> Result<Self> {
        let dtype = Dtype::parse(dtype.as_bytes()).context(CONTEXT)?;
        Self::of(bytes, dtype, shape, first, strides)
    }

    pub(crate) fn of(
        bytes: &'a [u8],
        dtype: Dtype,
        shape: &[usize],
        first: usize,
        steps: &[isize],
    ) -> Result<Self> {
        let fault =
            |cause| Err(Error::invalid(format!("the shape is {shape:?}; {cause}")).within(CONTEXT));
        if !matches!(shape, [_, _, _] | [_, _, _, 1..=usize::MAX]) {
            return fault("a grid has x, y and z, and perhaps an axis of one or more values");
        } else if shape.iter().any(|&side| i32::try_from(side).is_err()) {
            return fault("a position has only 32 bits");
        } else if steps.len() != shape.len() {
            return fault("each axis needs a stride");
        }
        let reaches =
            || (shape.iter().zip(steps)).map(|(&side, &step)| (side as i128 - 1) * step as i128);
        let lowest = first as i128 + reaches().filter(|&it| it < 0).sum::<i128>();
        let highest = first as i128 + reaches().filter(|&it| it > 0).sum::<i128>();
        if !shape.contains(&0) && (lowest < 0 || highest + dtype.size as i128 > bytes.len() as i128)
        {
            return fault("with these strides it reaches past the values");
        }
        let cell = Cell::new(dtype.ty, shape.get(3).copied());
        Ok(Self {
            bytes,
            dtype,
            first,
            steps: from_fn(|axis| steps.get(axis).copied().unwrap_or(0)),
            form: Form {
                size: from_fn(|axis| shape[axis] as u32),
                has_fourth_axis: cell.channels == Some(1),
                is_half: dtype.is_half(),
            },
            cell,
            schema: cell.schema()?,
        })
    }

    /// The cells from `corner` on, at most `most` along each axis. They stay where they are if
    /// they lie there as a block's must, and are otherwise copied to `buffer`.
    pub(crate) fn block<'b>(
        &'b self,
        corner: [u32; 3],
        most: [u32; 3],
        buffer: &'b mut Vec<u8>,
        budget: &Budget,
    ) -> Result<Block<'b>> {
        let (len, channels) = (self.cell.len(), self.cell.channels.unwrap_or(1));
        let mut block = Block {
            bytes: self.bytes,
            first: self.first,
            size: from_fn(|axis| most[axis].min(self.form.size[axis] - corner[axis])),
            steps: from_fn(|axis| self.steps[axis]),
            row_axis: 2,
        };
        block.first = block.offset(corner);
        let has_records = self.dtype.is_as_stored()
            && (channels == 1 || self.steps[3] == self.dtype.size as isize);
        let rows = (0..3).filter(|&axis| self.steps[axis].unsigned_abs() == len);
        if let Some(row_axis) = rows
            .max_by_key(|&axis| self.form.size[axis])
            .filter(|_| has_records)
        {
            return Ok(Block { row_axis, ..block });
        }
        let [x, y, z] = block.size;
        let (ty, row_len) = (self.cell.ty, z as usize * len);
        buffer.clear();
        budget
            .reserve(buffer, (x * y) as usize * row_len)
            .context(CONTEXT)?;
        buffer.resize((x * y) as usize * row_len, 0);
        for (row, out) in (0..).zip(buffer.chunks_exact_mut(row_len)) {
            for channel in 0..channels {
                let start = block.offset([row / y, row % y, 0]);
                let mut at = start.wrapping_add_signed(channel as isize * self.steps[3]);
                for out in out[channel * ty.width()..].chunks_mut(len) {
                    ty.store(self.dtype.load(&self.bytes[at..]), out);
                    at = at.wrapping_add_signed(self.steps[2]);
                }
            }
        }
        let steps = [y as usize * row_len, row_len, len].map(usize::cast_signed);
        Ok(Block {
            bytes: buffer,
            first: 0,
            steps,
            ..block
        })
    }
}

/// The strides of an array in C order whose values are `unit` apart.
pub(crate) fn packed_strides(shape: &[usize], unit: usize) -> Vec<isize> {
    let stride = |axis| {
        shape[axis + 1..]
            .iter()
            .fold(unit, |all, &side: &usize| all.saturating_mul(side))
    };
    (0..shape.len())
        .map(|axis: usize| stride(axis).cast_signed())
        .collect()
}

/// A box of cells with little-endian values. Along one axis, nothing lies between them.
pub(crate) struct Block<'a> {
    pub(crate) bytes: &'a [u8],
    first: usize,
    pub(crate) size: [u32; 3],
    pub(crate) steps: [isize; 3],
    pub(crate) row_axis: usize,
}

impl Block<'_> {
    /// Where a cell starts in the bytes.
    #[inline]
    pub(crate) fn offset(&self, cell: [u32; 3]) -> usize {
        let step = |at: usize, axis: usize| {
            at.wrapping_add_signed((cell[axis] as isize).wrapping_mul(self.steps[axis]))
        };
        (0..3).fold(self.first, step)
    }
}
