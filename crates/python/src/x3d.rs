//! X3D scenes, whose nodes Python names by their positions.

use deltapack_convert::data::x3d;
use deltapack_convert::options::Task;
use numpy::ToPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use x3d_fi_encoders::{Array, Dialect, Limits, Node, ReadOptions, Value, WriteOptions};

use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, raise_codec, remarked};
use crate::files::{File, Sink};
use crate::{meshes, threads};

#[pyfunction]
pub(crate) fn read_x3d(
    py: Python<'_>,
    source: File,
    options: Options,
) -> PyResult<Remarked<Scene>> {
    let call = Call::new(py, Task::Read, options)?;
    call.run(py, source.place_to_read(), || {
        let (document, warnings, notes) = remarked(x3d::read(source.open(&call)?)?);
        let scene = Scene(
            x3d_fi_encoders::Scene::new(document),
            call.settings.reading.limits.clone(),
        );
        Ok((scene, warnings, notes))
    })
}

/// The size of a file, with what there is to say about it.
pub(crate) fn written((written, len): (x3d::Written, u64)) -> Remarked<u64> {
    (
        len,
        Vec::from_iter(written.warning),
        Vec::from_iter(written.note),
    )
}

/// With the limits that it was read under, which go on to bound its meshes.
#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Scene(x3d_fi_encoders::Scene, deltapack_convert::Limits);

impl Scene {
    fn node(&self, index: usize) -> PyResult<Node<'_>> {
        self.0
            .node(index)
            .ok_or_else(|| PyIndexError::new_err(index))
    }
}

#[pymethods]
impl Scene {
    fn node_count(&self) -> usize {
        self.0.document().elements().count()
    }

    fn name(&self, node: usize) -> PyResult<&str> {
        Ok(self.node(node)?.name())
    }

    fn text(&self, node: usize) -> PyResult<String> {
        Ok(self.node(node)?.text())
    }

    fn parent(&self, node: usize) -> PyResult<Option<usize>> {
        Ok(self.node(node)?.parent().map(Node::index))
    }

    fn resolve(&self, node: usize) -> PyResult<usize> {
        Ok(self.node(node)?.resolve().index())
    }

    fn children(&self, node: usize) -> PyResult<Vec<usize>> {
        Ok(self.node(node)?.children().map(Node::index).collect())
    }

    fn find_all(&self, node: usize, name: &str) -> PyResult<Vec<usize>> {
        Ok(self.node(node)?.find_all(name).map(Node::index).collect())
    }

    fn find_def(&self, name: &str) -> Option<usize> {
        self.0.find_def(name).map(Node::index)
    }

    /// Those that the node has itself.
    fn field_names(&self, node: usize) -> PyResult<Vec<&str>> {
        let attributes = &self.node(node)?.element().attributes;
        Ok(attributes.iter().map(|it| it.name.as_str()).collect())
    }

    /// Whether the field is a list, and the numbers in one value.
    fn field_shape(&self, node: usize, field: &str) -> PyResult<Option<(bool, usize)>> {
        Ok(self
            .node(node)?
            .field_type(field)
            .map(|it| (it.is_multiple(), it.components())))
    }

    /// A flat array if the value fits its type, a list of strings, a string, or `None`.
    fn field<'py>(&self, py: Python<'py>, node: usize, field: &str) -> PyResult<Bound<'py, PyAny>> {
        let node = self.node(node)?;
        let Some(value) = node.get(field) else {
            return Ok(py.None().into_bound(py));
        };
        let (field_type, typed) = (node.field_type(field), node.array(field));
        let stored = match value {
            Value::Array(array) if field_type.is_none() => Some(array),
            _ => None,
        };
        match typed.as_deref().or(stored) {
            Some(Array::Boolean(values)) => Ok(values.to_pyarray(py).into_any()),
            Some(Array::Short(values)) => Ok(values.to_pyarray(py).into_any()),
            Some(Array::Int(values)) => Ok(values.to_pyarray(py).into_any()),
            Some(Array::Long(values)) => Ok(values.to_pyarray(py).into_any()),
            Some(Array::Float(values)) => Ok(values.to_pyarray(py).into_any()),
            Some(Array::Double(values)) => Ok(values.to_pyarray(py).into_any()),
            _ => match value
                .strings()
                .filter(|_| field_type.is_some_and(|it| it.is_string_list()))
            {
                Some(strings) => strings.into_bound_py_any(py),
                None => value.to_string().into_bound_py_any(py),
            },
        }
    }

    fn meshes<'py>(
        &self,
        py: Python<'py>,
        options: Options,
    ) -> PyResult<Remarked<Vec<Bound<'py, PyDict>>>> {
        let call = Call::new(py, Task::Read, options)?;
        let max_memory = call
            .settings
            .reading
            .limits
            .max_memory
            .or(self.1.max_memory);
        let limits = self.1.clone().with_max_memory(max_memory);
        let (found, warning) = call.run(py, Place::Here, || Ok(x3d::meshes(&self.0, &limits)?))?;
        Ok((
            meshes::to_python(py, found)?,
            Vec::from_iter(warning),
            Vec::new(),
        ))
    }

    /// Returns the size of the file.
    fn write(&self, py: Python<'_>, target: Sink, options: Options) -> PyResult<Remarked<u64>> {
        let call = Call::new(py, Task::Write, options)?;
        call.run(py, Place::Aside, || {
            let writing = &call.settings.writing;
            (target.write_as_target(&call, |target| {
                x3d::write(&self.0, &self.1, target, writing)
            }))
            .map(written)
        })
    }

    /// For pickling.
    fn dump(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let pool = threads::pool(py, None);
        // This dialect leaves nothing out.
        let options = WriteOptions::default()
            .with_dialect(Dialect::Standard)
            .with_level(1);
        let encode = || x3d_fi_encoders::encode_with(self.0.document(), &options);
        py.detach(|| pool.enter(encode))
            .map_err(|error| raise_codec(py, error))
    }

    #[staticmethod]
    fn load(py: Python<'_>, dumped: &[u8]) -> PyResult<Self> {
        let pool = threads::pool(py, None);
        // It was in memory once, whatever limits that took.
        let limits = Limits::default()
            .with_max_memory(u64::MAX)
            .with_max_depth(usize::MAX);
        let options = ReadOptions::default().with_limits(limits);
        let decode =
            || x3d_fi_encoders::decode_with(dumped, &options).map(x3d_fi_encoders::Scene::new);
        py.detach(|| pool.enter(decode))
            .map(|scene| Self(scene, deltapack_convert::Limits::default()))
            .map_err(|error| raise_codec(py, error))
    }
}
