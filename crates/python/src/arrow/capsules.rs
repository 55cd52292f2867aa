//! The capsules in which Python passes the structs of Arrow's C interface.

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi};
use arrow_array::ffi_stream::{ArrayStreamReader, FFI_ArrowArrayStream};
use arrow_array::{ArrayReader, ArrayRef, RecordBatchReader, make_array};
use arrow_schema::{ArrowError, DataType, Field, Schema};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

pub(crate) type Capsule<'py> = Bound<'py, PyCapsule>;

pub(crate) fn schema_capsule<'py>(py: Python<'py>, schema: &Schema) -> PyResult<Capsule<'py>> {
    let schema = FFI_ArrowSchema::try_from(schema).map_err(raise)?;
    PyCapsule::new_with_value(py, schema, c"arrow_schema")
}

/// A stream of one array.
pub(crate) fn array_capsule<'py>(
    py: Python<'py>,
    name: &str,
    array: &ArrayRef,
) -> PyResult<Capsule<'py>> {
    let field = Field::new(name, array.data_type().clone(), true);
    let stream = super::single::stream(field, FFI_ArrowArray::new(&array.to_data()));
    PyCapsule::new_with_value(py, stream.map_err(raise)?, c"arrow_array_stream")
}

pub(crate) fn stream_capsule(
    py: Python<'_>,
    batches: impl RecordBatchReader + Send + 'static,
) -> PyResult<Capsule<'_>> {
    let stream = FFI_ArrowArrayStream::new(Box::new(batches));
    PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
}

/// The type and the chunks of an object that offers a stream or an array.
#[allow(unsafe_code)]
pub(super) fn chunks(object: &Bound<'_, PyAny>) -> PyResult<(DataType, Vec<ArrayRef>)> {
    let (data_type, chunks) = if object.hasattr("__arrow_c_stream__")? {
        let capsule: Capsule<'_> = object.call_method0("__arrow_c_stream__")?.cast_into()?;
        let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
        // SAFETY: a capsule of this name holds such a struct. A released one is left in its place.
        let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.cast().as_ptr()) };
        // Its producer may have threads that need the GIL.
        let read = object.py().detach(|| {
            let reader = ArrayStreamReader::try_new(stream)?;
            let data_type = reader.field().data_type().clone();
            Ok((data_type, reader.collect::<Result<Vec<_>, _>>()?))
        });
        read.map_err(raise)?
    } else {
        let (schema, array): (Capsule<'_>, Capsule<'_>) =
            object.call_method0("__arrow_c_array__")?.extract()?;
        let schema = schema.pointer_checked(Some(c"arrow_schema"))?;
        let array = array.pointer_checked(Some(c"arrow_array"))?;
        // SAFETY: capsules of these names hold such structs, and the schema's outlives the call.
        let data = unsafe {
            let array = FFI_ArrowArray::from_raw(array.cast().as_ptr());
            from_ffi(array, schema.cast::<FFI_ArrowSchema>().as_ref())
        };
        let data = data.map_err(raise)?;
        (data.data_type().clone(), vec![make_array(data)])
    };
    for chunk in &chunks {
        chunk.to_data().validate_full().map_err(raise)?;
    }
    Ok((data_type, chunks))
}

pub(super) fn raise(error: ArrowError) -> PyErr {
    PyValueError::new_err(format!("the Arrow data cannot be taken: {error}"))
}
