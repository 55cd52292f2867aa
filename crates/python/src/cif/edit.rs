//! New blocks from those that were read. They share the columns that they leave alone.

use binarycif::{Category, Gaps};
use deltapack_convert::data::cif;
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use super::block::Block;
use super::new_column::{Named, column, columns};
use crate::errors::{Remarked, raise_codec};
use crate::threads;

/// A category for a new block.
#[derive(FromPyObject)]
pub(crate) enum Part<'py> {
    /// The one at this position of a block, with a name, and the positions of the columns to keep.
    Copy(Bound<'py, Block>, usize, String, Vec<usize>),
    /// A name and columns. Without a name it is a loop of whole tags.
    New(Option<String>, Vec<Named<'py>>),
}

impl Part<'_> {
    /// New values are written as those of the `old` category were.
    pub(super) fn build(
        self,
        py: Python<'_>,
        old: Option<&Category<'_>>,
    ) -> PyResult<Category<'static>> {
        match self {
            Self::Copy(block, at, name, kept) => {
                let (mut copy, mut positions) = (block.get().category(at)?.clone(), 0..);
                copy.retain(|_| {
                    positions
                        .next()
                        .is_some_and(|it| kept.binary_search(&it).is_ok())
                });
                if !copy.is_joined() {
                    copy.set_name(&name);
                }
                Ok(copy)
            }
            Self::New(name, named) => {
                let columns = columns(py, named, old)?;
                let new = match name {
                    Some(name) => Category::new(name, columns),
                    None => Category::new_loop(columns),
                };
                let mut new = new.map_err(|error| raise_codec(py, error))?;
                old.inspect(|old| new.take_form_of(old));
                Ok(new)
            }
        }
    }
}

/// A block of the `categories` alone, with those of their rows.
#[pyfunction]
pub(crate) fn take_rows(
    py: Python<'_>,
    block: &Block,
    categories: Vec<usize>,
    rows: PyReadonlyArray1<'_, usize>,
) -> PyResult<Block> {
    let (old, rows) = (block.categories(&categories)?, rows.to_vec()?);
    // A short one starts no threads.
    let pool = threads::pool(py, None);
    let take = || old.iter().map(|it| it.take_rows(&rows)).collect();
    let new: binarycif::Result<_> = py.detach(|| pool.enter(take));
    Ok(block.holder_of(new.map_err(|error| raise_codec(py, error))?))
}

/// A block of the `categories` alone, with those columns.
#[pyfunction]
pub(crate) fn assign_columns(
    py: Python<'_>,
    block: &Block,
    categories: Vec<usize>,
    columns: Vec<Named<'_>>,
) -> PyResult<Remarked<Block>> {
    let mut new = Vec::from_iter(block.categories(&categories)?.into_iter().cloned());
    let mut warnings = Vec::new();
    for named in columns {
        // Of `_a` and `_a.b`, the first has the one column without a name.
        let is_home = |it: &Category<'_>| it.column("").is_some() == named.0.is_empty();
        let at = new.iter().position(is_home).unwrap_or(0);
        let (home, gaps, is_single) = (&mut new[at], named.gaps(Gaps::ByRow), named.is_single());
        let rows = (!home.columns().is_empty()).then(|| home.row_count());
        let column = column(py, named, rows)?;
        let assigned = py.detach(|| cif::assign(home, column, gaps));
        let warning = assigned.map_err(|error| raise_codec(py, error))?;
        warnings.extend(warning.filter(|_| !is_single));
    }
    Ok((block.holder_of(new), warnings, Vec::new()))
}

/// The block with `parts` in the place of its categories from `start` to `end`, which `old` holds.
#[pyfunction]
pub(crate) fn splice(
    py: Python<'_>,
    block: &Block,
    span: (usize, usize),
    parts: Vec<Part<'_>>,
    old: Option<(Bound<'_, Block>, usize)>,
) -> PyResult<Block> {
    let (start, end) = span;
    (block.block.categories().get(start..end)).ok_or_else(|| PyIndexError::new_err(end))?;
    let old = (old.as_ref().map(|(it, at)| it.get().category(*at))).transpose()?;
    let new = parts.into_iter().map(|part| part.build(py, old));
    let new = new.collect::<PyResult<_>>()?;
    Ok(block.edited(|block| {
        block.splice(start..end, new);
        block.split_loops();
    }))
}

/// The block without the categories and the frames at these positions, which ascend.
#[pyfunction]
pub(crate) fn without(block: &Block, categories: Vec<usize>, frames: Vec<usize>) -> Block {
    let keeps = |dropped: Vec<usize>| (0..).map(move |at| dropped.binary_search(&at).is_err());
    let (mut categories, mut frames) = (keeps(categories), keeps(frames));
    block.edited(|block| {
        block.retain(|_| categories.next() == Some(true));
        block.frames_mut().retain(|_| frames.next() == Some(true));
    })
}

#[pyfunction]
pub(crate) fn with_frames(block: &Block, frames: Vec<Bound<'_, Block>>) -> Block {
    let frames = frames.iter().map(|frame| (*frame.get().block).clone());
    block.edited(|block| frames.for_each(|frame| block.insert_frame(frame)))
}

#[pyfunction]
pub(crate) fn renamed(block: &Block, name: String) -> Block {
    block.edited(|block| block.set_name(name))
}
