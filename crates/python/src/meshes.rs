//! Meshes to and from the arrays of Python's `Mesh`.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use deltapack_convert::data::x3d;
use deltapack_convert::options::Task;
use numpy::{
    Element, IntoPyArray, PyArrayMethods, PyReadonlyArray2, PyReadonlyArray3,
    PyUntypedArrayMethods, ToPyArray,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use x3d_mesh::{Colors, Mesh, Texture};

use crate::call::{Call, Options, Place};
use crate::errors::{Remarked, raise_codec};
use crate::files::Sink;
use crate::x3d::written;

/// The attributes of each. A texture that many have is one array.
pub(crate) fn to_python(py: Python<'_>, meshes: Vec<Mesh>) -> PyResult<Vec<Bound<'_, PyDict>>> {
    let (mut all, mut pictures) = (Vec::new(), HashMap::new());
    for mesh in meshes {
        let fields = PyDict::new(py);
        fields.set_item("positions", rows(py, mesh.positions)?)?;
        fields.set_item("triangles", indices(py, mesh.triangles)?)?;
        fields.set_item("lines", indices(py, mesh.lines)?)?;
        fields.set_item("normals", mesh.normals.map(|it| rows(py, it)).transpose()?)?;
        fields.set_item("uv", mesh.uv.map(|it| rows(py, it)).transpose()?)?;
        let colors = mesh.colors.map(|colors| match colors {
            Colors::Rgb(colors) => rows(py, colors),
            Colors::Rgba(colors) => rows(py, colors),
        });
        fields.set_item("colors", colors.transpose()?)?;
        fields.set_item("name", mesh.name)?;
        fields.set_item("color", mesh.color.map(|it| it.to_pyarray(py)))?;
        fields.set_item("emissive", mesh.emissive.to_pyarray(py))?;
        fields.set_item("solid", mesh.solid)?;
        if let Some(texture) = mesh.texture {
            let shape = [texture.height(), texture.width(), texture.channels()];
            let pixels = match pictures.entry(Arc::as_ptr(&texture)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(texture.pixels().to_pyarray(py).reshape(shape)?),
            };
            fields.set_item("texture", &*pixels)?;
            fields.set_item("repeats", <(bool, bool)>::from(texture.repeats()))?;
        }
        all.push(fields);
    }
    Ok(all)
}

fn rows<T: Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Bound<'_, PyAny>> {
    let shape = [rows.len(), N];
    Ok(rows
        .into_flattened()
        .into_pyarray(py)
        .reshape(shape)?
        .into_any())
}

/// Signed, as other libraries expect. X3D's own are, so they fit.
fn indices<const N: usize>(py: Python<'_>, indices: Vec<[u32; N]>) -> PyResult<Bound<'_, PyAny>> {
    rows(
        py,
        Vec::from_iter(indices.into_iter().map(|row| row.map(u32::cast_signed))),
    )
}

/// A `Mesh` whose arrays have been checked for their shapes, and lie row after row.
#[derive(FromPyObject)]
pub(crate) struct Given<'py> {
    name: String,
    positions: PyReadonlyArray2<'py, f64>,
    triangles: PyReadonlyArray2<'py, i32>,
    lines: PyReadonlyArray2<'py, i32>,
    normals: Option<PyReadonlyArray2<'py, f32>>,
    colors: Option<PyReadonlyArray2<'py, f32>>,
    face_colors: Option<PyReadonlyArray2<'py, f32>>,
    uv: Option<PyReadonlyArray2<'py, f32>>,
    color: Option<[f32; 4]>,
    emissive: [f32; 3],
    texture: Option<PyReadonlyArray3<'py, u8>>,
    repeats: [bool; 2],
    solid: bool,
}

/// Returns the size of the file.
#[pyfunction]
pub(crate) fn write_meshes(
    py: Python<'_>,
    target: Sink,
    meshes: Vec<Given<'_>>,
    options: Options,
) -> PyResult<Remarked<u64>> {
    let call = Call::new(py, Task::Write, options)?;
    // They are copied, as other threads may change the arrays once the GIL is released.
    let mut textures = Textures::new();
    let meshes: Vec<Mesh> = meshes
        .iter()
        .map(|it| it.copy(&mut textures))
        .collect::<PyResult<_>>()?;
    call.run(py, Place::Aside, || {
        let writing = &call.settings.writing;
        (target.write_as_target(&call, |target| x3d::write_meshes(&meshes, target, writing)))
            .map(written)
    })
}

/// By where the pixels lie, their shape, and whether they repeat.
type Textures = HashMap<(usize, Vec<usize>, [bool; 2]), Arc<Texture>>;

impl Given<'_> {
    fn copy(&self, textures: &mut Textures) -> PyResult<Mesh> {
        let texture = self
            .texture
            .as_ref()
            .map(|it| self.shared_texture(it, textures));
        Ok(Mesh::new(copied(&self.positions)?)
            .with_name(self.name.clone())
            .with_triangles(unsigned(&self.triangles)?)
            .with_lines(unsigned(&self.lines)?)
            .with_normals(self.normals.as_ref().map(copied).transpose()?)
            .with_colors(self.colors.as_ref().map(colors).transpose()?)
            .with_face_colors(self.face_colors.as_ref().map(colors).transpose()?)
            .with_uv(self.uv.as_ref().map(copied).transpose()?)
            .with_color(self.color)
            .with_emissive(self.emissive)
            .with_texture(texture.transpose()?)
            .with_solid(self.solid))
    }

    fn shared_texture(
        &self,
        pixels: &PyReadonlyArray3<'_, u8>,
        textures: &mut Textures,
    ) -> PyResult<Arc<Texture>> {
        let (shape, bytes) = (pixels.shape(), pixels.as_slice()?);
        let key = (bytes.as_ptr().addr(), shape.to_vec(), self.repeats);
        if let Some(known) = textures.get(&key) {
            return Ok(known.clone());
        }
        let texture = Texture::new(shape[1], shape[2], bytes.to_vec())
            .map_err(|error| raise_codec(pixels.py(), error))?;
        let texture = Arc::new(texture.with_repeats(self.repeats));
        textures.insert(key, texture.clone());
        Ok(texture)
    }
}

fn copied<T: Element + Copy, const N: usize>(
    array: &PyReadonlyArray2<'_, T>,
) -> PyResult<Vec<[T; N]>> {
    Ok(array.as_slice()?.as_chunks().0.to_vec())
}

fn unsigned<const N: usize>(array: &PyReadonlyArray2<'_, i32>) -> PyResult<Vec<[u32; N]>> {
    Ok(Vec::from_iter(
        array
            .as_slice()?
            .as_chunks()
            .0
            .iter()
            .map(|row| row.map(i32::cast_unsigned)),
    ))
}

fn colors(array: &PyReadonlyArray2<'_, f32>) -> PyResult<Colors> {
    Ok(match array.shape()[1] {
        3 => Colors::Rgb(copied(array)?),
        _ => Colors::Rgba(copied(array)?),
    })
}
