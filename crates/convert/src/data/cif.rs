//! CIF text and BinaryCIF as blocks.

mod codes;
mod dump;
mod edit;
mod new_column;
mod schema;
mod typed;
mod wanted;

use std::borrow::Borrow;
use std::fmt;
use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use binarycif::{Array, Block, Category, Column, File, Mask, Values};

use crate::error::Result;
use crate::family::cif::{read_options, write_with};
use crate::format::Family;
use crate::input::Input;
use crate::options::WriteOptions;
use crate::outcome::{Message, Outcome};
use crate::target::Target;

// For our own front ends, and no stable API.
#[doc(hidden)]
pub use {
    codes::coded,
    dump::{dump, load},
    edit::{assign, repeated},
    new_column::{Cell, NewColumn},
    schema::{Census, Field, ORIGIN, Query, Schema, Table},
    typed::{Type, Typed, TypedValues},
    wanted::Wanted,
};

/// Reads all blocks. Each column is decoded only when it is asked for.
pub fn read(input: Input<'_>) -> Result<Outcome<File<'static>>> {
    input.read_as(Family::Cif, |input| {
        let bytes = input.bytes()?;
        let file = binarycif::decode_with(&bytes, &read_options(input))?;
        input.warn_all(file.warnings());
        Ok(file.try_into_owned()?)
    })
}

/// Like [`read`], but the file keeps the bytes of the input, and so copies none.
pub fn read_owned(input: Input<'static>) -> Result<Outcome<File<'static>>> {
    input.read_as(Family::Cif, |input| {
        let file = binarycif::decode_owned(input.bytes()?, &read_options(input))?;
        input.warn_all(file.warnings());
        Ok(file)
    })
}

/// Like [`read_owned`], for one file of many: a name of the selection may be missing from it.
#[doc(hidden)]
pub fn read_entry(input: Input<'static>) -> Result<Outcome<File<'static>>> {
    input.read_as(Family::Cif, |input| {
        let file = binarycif::decode_owned(input.bytes()?, &read_options(input))?;
        input.warn_all(file.warnings_apart().0);
        Ok(file)
    })
}

/// Like [`read_entry`], but the file is only lent to `work`, so no part of it is copied.
#[doc(hidden)]
pub fn visit<T>(input: Input<'_>, work: impl FnOnce(&File<'_>) -> Result<T>) -> Result<Outcome<T>> {
    input.read_as(Family::Cif, |input| {
        let bytes = input.bytes()?;
        let file = binarycif::decode_with(&bytes, &read_options(input))?;
        input.warn_all(file.warnings_apart().0);
        work(&file)
    })
}

/// Decodes a column to its item's type, which is the same from text and from binary: `Int32`,
/// `Float64` or `Strings`. Under a masked cell lies 0, NaN or the empty string.
pub fn values(category: &Category<'_>, column: &Column<'_>) -> Result<Array> {
    let mut array = typed::by_item(category, column)?;
    if let (Values::Float64(values), Some(mask)) = (&mut array.values, &array.mask) {
        for (value, &mask) in values.iter_mut().zip(mask) {
            *value = if mask == Mask::Present {
                *value
            } else {
                f64::NAN
            };
        }
    }
    Ok(array)
}

/// Writes `blocks` as they come. The result has the warnings.
pub fn write<'b>(
    blocks: impl Iterator<Item = Result<impl Borrow<Block<'b>>>>,
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<Vec<String>> {
    Ok(write_noted(blocks, target, options)?.0)
}

/// Like [`write()`], and after the warnings also gives what rounding has cost, if any was asked for.
pub fn write_noted<'b>(
    mut blocks: impl Iterator<Item = Result<impl Borrow<Block<'b>>>>,
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<(Vec<String>, Option<String>)> {
    target.write_as(Family::Cif, options, |target| {
        let written = write_with(target, options, |writer| {
            blocks.try_for_each(|block| Ok(writer.write(block?.borrow())?))
        })?;
        Ok((written.warnings, written.note))
    })
}

/// The blocks of an input, of which only a few are in memory at a time.
pub struct Blocks<'a> {
    input: Shared<'a>,
    /// `None` after the last block, or an error.
    blocks: Option<binarycif::Blocks<Shared<'a>>>,
}

/// The codec reads the input, and we report on it.
#[derive(Clone)]
struct Shared<'a>(Arc<Mutex<Input<'a>>>);

impl<'a> Shared<'a> {
    fn lock(&self) -> MutexGuard<'_, Input<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Read for Shared<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.lock().stream().read(buffer)
    }
}

impl<'a> Blocks<'a> {
    /// Starts to read.
    pub fn new(mut input: Input<'a>) -> Result<Self> {
        input.with(|input| input.expect(Family::Cif))?;
        let (options, free) = (read_options(&input), input.free_len());
        let input = Shared(Arc::new(Mutex::new(input)));
        let blocks = binarycif::Blocks::new(input.clone(), &options);
        let blocks = Some(input.lock().with(|_| Ok(blocks?))?.with_len(free));
        Ok(Self { input, blocks })
    }

    /// The warnings that have not been taken yet. Most come only after the last block.
    pub fn take_warnings(&mut self) -> Vec<Message> {
        self.input.lock().take_warnings()
    }
}

impl Iterator for Blocks<'_> {
    type Item = Result<Block<'static>>;

    fn next(&mut self) -> Option<Self::Item> {
        let failure = match self.blocks.as_mut()?.next() {
            Some(Ok(block)) => return Some(Ok(block)),
            end => end.and_then(|failed| failed.err()),
        };
        let warnings = self.blocks.take()?.warnings();
        let end = self.input.lock().with(|input| {
            input.warn_all(warnings);
            failure.map_or_else(|| input.verify(), |error| Err(error.into()))
        });
        end.err().map(Err)
    }

    /// The lower bound is how many blocks come without reading.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.blocks.as_ref().map_or(0, |it| it.size_hint().0), None)
    }
}

impl fmt::Debug for Blocks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blocks").finish_non_exhaustive()
    }
}
