//! RDP's points and orders.

use deltapack_convert::rdp::{Line, pair, point};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rdp_delta_pts::order::Decoder;
use rdp_delta_pts::{Error, Field, encode_into, encoded_len};

use crate::errors::raise_as;

/// The error's own words also tell which order and which point it is about.
fn raise(py: Python<'_>, error: Error) -> PyErr {
    raise_as(
        py,
        error.to_string(),
        &deltapack_convert::Error::from(error).into(),
    )
}

/// Returns x and y in turn, and the number of bytes after the field.
#[pyfunction]
pub(crate) fn decode_points<'py>(
    py: Python<'py>,
    data: &[u8],
    count: usize,
    base: [i32; 2],
) -> PyResult<(Bound<'py, PyArray1<i32>>, usize)> {
    let decode = || -> Result<_, Error> {
        let field = Field::parse(data, count)?;
        let points = field.points(point(base))?;
        let numbers = Vec::from_iter(points.flat_map(pair));
        Ok((numbers, data.len() - field.as_bytes().len()))
    };
    let (numbers, spare) = decode().map_err(|error| raise(py, error))?;
    Ok((numbers.into_pyarray(py), spare))
}

#[pyfunction]
pub(crate) fn encode_points(
    py: Python<'_>,
    numbers: PyReadonlyArray1<'_, i32>,
    base: [i32; 2],
) -> PyResult<Vec<u8>> {
    let pairs = numbers.as_slice()?.as_chunks().0.iter();
    let (base, points) = (point(base), Vec::from_iter(pairs.copied().map(point)));
    let encode = || -> Result<_, Error> {
        let mut field = vec![0; encoded_len(base, &points)?];
        encode_into(base, &points, &mut field)?;
        Ok(field)
    };
    encode().map_err(|error| raise(py, error))
}

#[pyclass(module = "deltapack._native")]
pub(crate) struct OrderDecoder(Decoder);

#[pymethods]
impl OrderDecoder {
    #[new]
    fn new() -> Self {
        Self(Decoder::new())
    }

    /// Returns the orders as JSON, and the exception if they end in a fault.
    fn decode(
        &mut self,
        py: Python<'_>,
        data: &[u8],
        counted: bool,
    ) -> PyResult<(String, Option<PyErr>)> {
        let mut lines = Vec::new();
        let mut walk = || -> Result<(), Error> {
            let orders = match counted {
                true => self.0.counted_orders(data)?,
                false => self.0.orders(data),
            };
            orders
                .into_iter()
                .try_for_each(|order| order.map(|order| lines.push(Line::of_any_order(&order))))
        };
        let failure = py.detach(&mut walk).err();
        let json =
            serde_json::to_string(&lines).map_err(|it| PyValueError::new_err(it.to_string()))?;
        Ok((json, failure.map(|error| raise(py, error))))
    }
}
