//! Decoded values as NumPy lays them out.

use binarycif::{Strings, Values};
use deltapack_core::{Budget, Result};
use numpy::IntoPyArray;
use pyo3::intern;
use pyo3::prelude::*;

/// The buffer of an array, which NumPy takes over without a copy.
pub(super) enum Flat {
    Integers(Vec<i32>),
    Floats(Vec<f64>),
    /// So many code points for each row, filled up with zeros.
    Text(Vec<u32>, usize),
}

impl Flat {
    pub(super) fn new(values: Values, budget: &Budget) -> Result<Self> {
        Ok(match values {
            Values::Int32(values) => Self::Integers(values),
            Values::Float64(values) => Self::Floats(values),
            Values::Strings(strings) => Self::text(&strings, budget)?,
            _ => unreachable!("an item has one of three types"),
        })
    }

    fn text(strings: &Strings, budget: &Budget) -> Result<Self> {
        let widths = strings.table().map(|text| text.chars().count());
        let width = widths.max().unwrap_or(0).max(1);
        // One long string makes every row as long.
        let mut rows: Vec<u32> = budget.vec(strings.len().saturating_mul(width))?;
        let mut table: Vec<u32> = Budget::unlimited().vec(strings.table().len() * width)?;
        for (index, text) in strings.table().enumerate() {
            table.extend(text.chars().map(u32::from));
            table.resize((index + 1) * width, 0);
        }
        let indices = strings.indices();
        let rows = match width {
            1 => gather::<1>(&table, indices, rows),
            2 => gather::<2>(&table, indices, rows),
            3 => gather::<3>(&table, indices, rows),
            4 => gather::<4>(&table, indices, rows),
            _ => {
                for &index in indices {
                    rows.extend_from_slice(&table[index as usize * width..][..width]);
                }
                rows
            }
        };
        Ok(Self::Text(rows, width))
    }

    pub(super) fn into_array(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Integers(values) => Ok(values.into_pyarray(py).into_any()),
            Self::Floats(values) => Ok(values.into_pyarray(py).into_any()),
            Self::Text(points, width) => {
                (points.into_pyarray(py)).call_method1(intern!(py, "view"), (format!("U{width}"),))
            }
        }
    }
}

/// Names of atoms and residues are this short, and a copy of known length needs no call.
fn gather<const WIDTH: usize>(table: &[u32], indices: &[u32], mut rows: Vec<u32>) -> Vec<u32> {
    let (table, _) = table.as_chunks::<WIDTH>();
    rows.extend(indices.iter().flat_map(|&index| table[index as usize]));
    rows
}
