//! The keys of mappings, as `binarycif` matches them.

use binarycif::{NameIndex, NameOf};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Names(NameIndex);

#[pymethods]
impl Names {
    #[new]
    fn new(names: Vec<String>) -> Self {
        Self(NameIndex::new(names))
    }

    /// `noun` tells what the names are of, and `owner` is the category of columns.
    fn find(&self, noun: &str, owner: &str, asked: &Bound<'_, PyString>) -> Option<usize> {
        let of = match noun {
            "blocks" => NameOf::Block,
            "frames" => NameOf::Frame,
            "categories" => NameOf::Category,
            _ => NameOf::Column(owner),
        };
        self.0.find(of, asked.to_str().ok()?)
    }

    #[staticmethod]
    fn plain<'p>(py: Python<'p>, name: &str, keys: Vec<String>) -> PyResult<Bound<'p, PyTuple>> {
        let keys = Vec::from_iter(keys.iter().map(String::as_str));
        binarycif::plain_names(name, &keys).into_pyobject(py)
    }
}
