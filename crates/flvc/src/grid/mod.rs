//! Dense grids: arrays indexed `[x, y, z]`, in which a cell whose bits are all zero is empty.

mod cell;
pub(crate) mod dtype;
mod form;
mod half;
mod view;

use std::fmt;

use deltapack_core::Budget;

pub(crate) use self::cell::Cell;
pub(crate) use self::form::{Form, Window};
pub(crate) use self::view::Block;
pub use self::view::GridView;
#[cfg(feature = "models")]
pub(crate) use self::view::packed_strides;
use crate::error::Context;
use crate::{Error, ErrorKind, Result, Scalar, Schema, Type, Volume};

pub(crate) const CONTEXT: &str = "the grid";

/// A dense array of voxels, which [`read_grid`](crate::read_grid) gives.
///
/// Its values lie in C order: those of a cell together, then z, y and x. Colours are RGB or RGBA.
#[derive(Clone, PartialEq, Eq)]
pub struct Grid {
    pub(crate) window: Window,
    pub(crate) cell: Cell,
    is_half: bool,
    /// The values, in words so that any type is aligned.
    words: Vec<u64>,
    pub(crate) zero_voxels: u64,
}

impl fmt::Debug for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid")
            .field("shape", &self.shape())
            .field("dtype", &self.dtype())
            .finish_non_exhaustive()
    }
}

impl Grid {
    /// The cells along x, y and z; then, if there is such an axis, the values of each cell.
    pub fn shape(&self) -> Vec<usize> {
        let size = self.window.size.map(|side| side as usize);
        size.into_iter().chain(self.cell.channels).collect()
    }

    /// The position of the first cell. It is 0, unless a region was read or a voxel lies below 0.
    pub fn offset(&self) -> [i32; 3] {
        self.window.start
    }

    /// The type of the values. It is [`Type::U16`] for the bits of half-precision floats.
    pub fn ty(&self) -> Type {
        if self.is_half {
            Type::U16
        } else {
            self.cell.ty
        }
    }

    /// The type as NumPy spells it, such as `<u4`.
    pub fn dtype(&self) -> String {
        let order = if cfg!(target_endian = "big") {
            '>'
        } else {
            '<'
        };
        match self.is_half {
            true => format!("{order}f2"),
            false => dtype::spell(self.cell.ty, order),
        }
    }

    /// How many voxels had the value 0, and so cannot be told from empty cells.
    pub fn zero_voxels(&self) -> u64 {
        self.zero_voxels
    }

    /// The values.
    ///
    /// # Errors
    /// If `T` is not their type.
    pub fn values<T: Scalar>(&self) -> Result<&[T]> {
        let values = bytemuck::checked::try_cast_slice(self.bytes()).ok();
        values.filter(|_| T::TYPE == self.ty()).ok_or_else(|| {
            Error::invalid(format!("it holds {}, not {}", self.ty(), T::TYPE)).within(CONTEXT)
        })
    }

    /// The memory of the values.
    pub fn bytes(&self) -> &[u8] {
        let count = self.window.cells() as usize * self.cell.channels.unwrap_or(1);
        &bytemuck::cast_slice(&self.words)[..count * self.ty().width()]
    }

    /// The same memory by value, filled up with zeros to a whole word.
    pub fn into_words(self) -> Vec<u64> {
        self.words
    }

    /// An empty grid for voxels of `schema`. Until [`finish`](Self::finish), it holds records.
    pub(crate) fn new(
        schema: &Schema,
        form: Option<Form>,
        window: Window,
        budget: &Budget,
    ) -> Result<Self> {
        let cell = Cell::of(schema, form.is_some_and(|it| it.has_fourth_axis))?;
        let needed = window.cells().saturating_mul(cell.len() as u64);
        budget.charge(needed).context(CONTEXT)?;
        // The system gives zeroed pages only as they are touched, so empty space costs nothing.
        let words = (usize::try_from(needed.div_ceil(8)).ok())
            .and_then(|len| bytemuck::try_zeroed_vec(len).ok())
            .ok_or_else(|| Error::new(CONTEXT, ErrorKind::OutOfMemory { needed }))?;
        Ok(Self {
            window,
            cell,
            is_half: cell.ty == Type::F32 && form.is_some_and(|it| it.is_half),
            words,
            zero_voxels: 0,
        })
    }

    pub(crate) fn cells_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.words)
    }

    /// Puts each voxel into its cell.
    pub(crate) fn scatter(&mut self, voxels: &Volume) -> Result<()> {
        let (window, cell) = (self.window, self.cell);
        for (index, &position) in voxels.positions().iter().enumerate() {
            let at = window.index(position).ok_or_else(outside)? as usize * cell.len();
            let out = &mut self.cells_mut()[at..][..cell.len()];
            cell.store(cell.or_true(voxels.record(index)), out);
            self.zero_voxels += u64::from(is_zero(out));
        }
        Ok(())
    }

    /// Turns the records into values of this machine.
    pub(crate) fn finish(mut self) -> Self {
        let cell = self.cell;
        if cfg!(target_endian = "big") {
            (self.cells_mut().chunks_exact_mut(cell.ty.width())).for_each(<[u8]>::reverse);
        }
        if cell.ty == Type::Bool && !cell.is_bare {
            let untrue = self.cells_mut().iter_mut().filter(|byte| **byte > 1);
            untrue.for_each(|byte| *byte = 1);
        }
        self.is_half = self.is_half && half::narrow_all(&mut self.words);
        self
    }
}

#[cold]
pub(crate) fn outside() -> Error {
    Error::invalid("a voxel lies outside the size that the header declares").within(CONTEXT)
}

/// `KNOWN` if that is not 0, and else `len`. With a length known to the compiler, a short copy or
/// comparison is one instruction instead of a call.
#[inline(always)]
pub(crate) fn known_or<const KNOWN: usize>(len: usize) -> usize {
    if KNOWN == 0 { len } else { KNOWN }
}

#[inline(always)]
pub(crate) fn is_zero(bytes: &[u8]) -> bool {
    match bytes.len() {
        0 => true,
        1 => bytes == [0],
        2 => bytes == [0; 2],
        4 => bytes == [0; 4],
        8 => bytes == [0; 8],
        _ => is_all_zero(bytes),
    }
}

fn is_all_zero(bytes: &[u8]) -> bool {
    // Bytes are joined before they are tested, so that the compiler can use words and vectors.
    let is_clear = |bytes: &[u8]| bytes.iter().fold(0, |all, byte| all | byte) == 0;
    let (runs, rest) = bytes.as_chunks::<64>();
    runs.iter().all(|run| is_clear(run)) && is_clear(rest)
}
