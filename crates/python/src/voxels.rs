//! Voxel models.

use deltapack_convert::data::voxels;
use deltapack_convert::options::Task;
use flvc::{Attribute, Scalar, Schema, Type, Volume};
use numpy::{
    IntoPyArray, PyArrayDescrMethods, PyReadonlyArray1, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, raise_codec, remarked};
use crate::files::{File, Sink};

/// Evaluates `$body` with `$t` as the Rust type of `$ty`.
macro_rules! with_type {
    ($ty:expr, $t:ident => $body:expr) => {
        with_type!($ty, $t => $body; Bool bool, I8 i8, I16 i16, I32 i32, I64 i64, U8 u8, U16 u16, U32 u32, U64 u64, F32 f32, F64 f64)
    };
    ($ty:expr, $t:ident => $body:expr; $($variant:ident $rust:ty),*) => {
        match $ty {
            $(Type::$variant => {
                type $t = $rust;
                $body
            })*
            other => Err(PyTypeError::new_err(format!("NumPy has no type for {other}"))),
        }
    };
}

const TYPES: [Type; 11] = {
    use Type::*;
    [Bool, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64]
};

/// An attribute's name, its values voxel after voxel, how many each voxel has, and its modifiers.
type Column<'py> = (String, Bound<'py, PyUntypedArray>, u8, u16);

#[pyfunction]
pub(crate) fn read_voxels<'py>(
    py: Python<'py>,
    source: File,
    options: Options,
) -> PyResult<Remarked<(Bound<'py, PyAny>, Vec<Column<'py>>)>> {
    let call = Call::new(py, Task::Read, options)?;
    // A small file can hold very many voxels.
    let (volume, warnings, notes) = call.run(py, Place::Aside, || {
        Ok(remarked(voxels::read(source.open(&call)?)?))
    })?;
    let column = |attribute: &Attribute| -> PyResult<Column<'_>> {
        let name = attribute.name();
        let values = with_type!(attribute.ty(), T => {
            let values = py.detach(|| volume.get::<T>(name)).map_err(|error| raise_codec(py, error))?;
            Ok(values.into_pyarray(py).into_any().cast_into()?)
        })?;
        Ok((
            name.into(),
            values,
            attribute.cardinality(),
            attribute.modifiers(),
        ))
    };
    let position = Attribute::position();
    let stored = (volume.schema().attributes().iter()).filter(|it| it.name() != position.name());
    let columns = stored.map(column).collect::<PyResult<_>>()?;
    let positions = volume.into_positions().into_flattened().into_pyarray(py);
    Ok(((positions.into_any(), columns), warnings, notes))
}

/// A copy of the user's arrays, which other threads may change once the GIL is released.
#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct NewVolume(Volume);

#[pymethods]
impl NewVolume {
    #[new]
    fn new(
        py: Python<'_>,
        positions: PyReadonlyArray1<'_, i32>,
        columns: Vec<Column<'_>>,
    ) -> PyResult<Self> {
        let mut attributes = vec![Attribute::position()];
        for (name, values, cardinality, modifiers) in &columns {
            let is_its = |&ty: &Type| {
                with_type!(ty, T => Ok(values.dtype().is_equiv_to(&numpy::dtype::<T>(py))))
                    .unwrap_or(false)
            };
            let no_type = || {
                PyTypeError::new_err(format!(
                    "the attribute {name:?} cannot have the type {}",
                    values.dtype()
                ))
            };
            let ty = TYPES.iter().copied().find(is_its).ok_or_else(no_type)?;
            attributes.push(Attribute::new(name, ty, *cardinality).with_modifiers(*modifiers));
        }
        let schema = Schema::new(attributes.clone()).map_err(|error| raise_codec(py, error))?;
        let mut volume = Volume::new(schema, positions.as_slice()?.as_chunks().0.to_vec());
        for ((name, values, ..), attribute) in columns.iter().zip(&attributes[1..]) {
            with_type!(attribute.ty(), T => {
                let values: PyReadonlyArray1<'_, T> = values.extract()?;
                volume.set(name, values.as_slice()?).map_err(|error| raise_codec(py, error))
            })?;
        }
        Ok(Self(volume))
    }

    /// The voxels in the cells of `points`, which are flat and of either float type.
    fn snap(
        &self,
        py: Python<'_>,
        points: Points<'_>,
        options: Options,
    ) -> PyResult<Remarked<Self>> {
        let call = Call::new(py, Task::Read, options)?;
        match points {
            Points::Single(points) => self.snapped(py, points.as_slice()?, &call),
            Points::Double(points) => self.snapped(py, points.as_slice()?, &call),
        }
    }

    fn write(&self, py: Python<'_>, target: Sink, options: Options) -> PyResult<Remarked<()>> {
        let call = Call::new(py, Task::Write, options)?;
        call.run(py, Place::Aside, || {
            let (warnings, _) = target.write_as_target(&call, |target| {
                voxels::write(&self.0, target, &call.settings.writing)
            })?;
            Ok(((), warnings, Vec::new()))
        })
    }
}

#[derive(FromPyObject)]
enum Points<'py> {
    Single(PyReadonlyArray1<'py, f32>),
    Double(PyReadonlyArray1<'py, f64>),
}

impl NewVolume {
    fn snapped<T: Scalar + Sync>(
        &self,
        py: Python<'_>,
        points: &[T],
        call: &Call,
    ) -> PyResult<Remarked<Self>> {
        let (volume, warnings, notes) = call.run(py, Place::Aside, || {
            Ok(remarked(voxels::snap(
                points.as_chunks().0,
                &self.0,
                &call.settings.reading,
            )?))
        })?;
        Ok((Self(volume), warnings, notes))
    }
}
