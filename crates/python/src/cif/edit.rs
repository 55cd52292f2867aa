//! New blocks from those that were read. They share the columns that they leave alone.

use binarycif::{Category, Gaps};
use deltapack_convert::data::cif;
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use super::block::Block;
use super::new_column::{Named, category, column};
use crate::errors::{Remarked, raise_codec};
use crate::threads;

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
    Ok(block.with(new.map_err(|error| raise_codec(py, error))?))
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
    Ok((block.with(new), warnings, Vec::new()))
}

#[derive(FromPyObject)]
pub(crate) enum Part<'py> {
    /// The category at this position.
    Kept(usize),
    /// A name, columns, and the position of the category that they replace.
    New(String, Vec<Named<'py>>, Option<usize>),
}

/// The block with other categories.
#[pyfunction]
pub(crate) fn rebuild(py: Python<'_>, block: &Block, parts: Vec<Part<'_>>) -> PyResult<Block> {
    let part = |part| match part {
        Part::Kept(at) => block.category(at).cloned(),
        Part::New(name, columns, old) => {
            let old = old.map(|at| block.category(at)).transpose()?;
            category(py, name, columns, old)
        }
    };
    Ok(block.with(parts.into_iter().map(part).collect::<PyResult<_>>()?))
}
