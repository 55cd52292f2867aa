//! Paths, bytes and file objects as sources and targets.

use std::io::{self, BufWriter, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use deltapack::files::{Output, with_target};
use deltapack_convert::{FileType, Input, Source, Target};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::call::{Call, Place, Raised};

/// What a file object is asked for at a time. Each call to it takes the GIL.
const CHUNK_LEN: usize = 256 << 10;
/// Reading a file of this size into arrays is over before anybody would press Ctrl-C.
const SHORT_LEN: u64 = 8 << 20;

/// What `_files.py` makes of an argument.
#[derive(FromPyObject)]
pub(crate) enum File {
    Bytes(PyBackedBytes),
    Path(PathBuf),
    /// With its name.
    Object(Py<PyAny>, String),
}

impl File {
    /// Where work on `files` runs.
    pub(crate) fn place(files: &[&Self]) -> Place {
        let may_block = |file: &&Self| match file {
            Self::Bytes(_) => false,
            // A signal interrupts only the calling thread's wait for a pipe.
            Self::Path(path) => path.metadata().is_ok_and(|found| !found.is_file()),
            Self::Object(..) => true,
        };
        if files.iter().any(may_block) {
            Place::Here
        } else {
            Place::Aside
        }
    }

    /// Like [`place`](Self::place), for work that is short if the file is small.
    pub(crate) fn place_to_read(&self) -> Place {
        let len = match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::Path(path) => path.metadata().map_or(0, |found| found.len()),
            Self::Object(..) => 0,
        };
        if len < SHORT_LEN {
            Place::Here
        } else {
            Place::Aside
        }
    }

    pub(crate) fn open(self, call: &Call) -> Result<Input<'static>> {
        let source = match self {
            Self::Bytes(bytes) => {
                let shared = Shared(bytes.into());
                let size = shared.as_ref().len() as u64;
                Source::reader("the bytes", Cursor::new(shared.clone()))
                    .with_size(size)
                    .with_loader(move || Ok(Box::new(shared)))
            }
            Self::Path(path)
                if path
                    .metadata()
                    .is_ok_and(|found| !found.is_file() && !found.is_dir()) =>
            {
                let name = path.display().to_string();
                let pipe = anyhow::Context::context(std::fs::File::open(path), name.clone())?;
                Source::reader(name, Pipe(pipe, call.raised.clone()))
            }
            Self::Path(path) => deltapack::files::source(&path)?,
            Self::Object(file, name) => {
                let object = Object(file, call.raised.clone());
                Source::reader(name, io::BufReader::with_capacity(CHUNK_LEN, object))
            }
        };
        Ok(Input::open(source, &call.settings.reading)?)
    }

    /// Like [`write`](Self::write), in the format that the call or the name gives.
    pub(crate) fn write_as_target<T>(
        self,
        call: &Call,
        produce: impl FnOnce(Target<'_>) -> Result<T>,
    ) -> Result<(T, u64)> {
        let name = match &self {
            Self::Bytes(_) => Path::new(""),
            Self::Path(path) => path,
            Self::Object(_, name) => Path::new(name),
        };
        let to = FileType::for_output(name, call.settings.to)?;
        self.write(call, |out, folder| with_target(out, folder, to, produce))
    }

    /// Has `produce` write this file, and returns its size. A path is replaced only if all went well.
    pub(crate) fn write<T>(
        self,
        call: &Call,
        produce: impl FnOnce(&mut (dyn Write + Send), Option<&Path>) -> Result<T>,
    ) -> Result<(T, u64)> {
        match self {
            Self::Bytes(_) => anyhow::bail!("bytes cannot be written to"),
            Self::Path(path) => {
                let (value, staged) = Output::stage(&path, produce)?;
                call.settings.writing.stop.check()?;
                Ok((value, staged.commit()?))
            }
            Self::Object(file, _) => {
                let object = Counted(Object(file, call.raised.clone()), 0);
                let mut out = BufWriter::with_capacity(CHUNK_LEN, object);
                let result = produce(&mut out, None).and_then(|value| {
                    out.flush()?;
                    Ok(value)
                });
                let (Counted(_, written), _unwritten) = out.into_parts();
                Ok((result?, written))
            }
        }
    }
}

#[derive(Clone)]
struct Shared(std::sync::Arc<PyBackedBytes>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// A pipe or a device, whose wait Ctrl-C ends.
struct Pipe(std::fs::File, Raised);

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.call(|_| Ok(()))?;
        self.0.read(buffer)
    }
}

struct Object(Py<PyAny>, Raised);

impl Read for Object {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.call(|py| {
            let bytes: PyBackedBytes = self
                .0
                .call_method1(py, "read", (buffer.len(),))?
                .extract(py)?;
            let too_long = || PyValueError::new_err("read() returned more than it was asked for");
            buffer
                .get_mut(..bytes.len())
                .ok_or_else(too_long)?
                .copy_from_slice(&bytes);
            Ok(bytes.len())
        })
    }
}

struct Counted(Object, u64);

impl Write for Counted {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Object(file, raised) = &self.0;
        let taken: Option<usize> = raised.call(|py| {
            file.call_method1(py, "write", (PyBytes::new(py, bytes),))?
                .extract(py)
        })?;
        // Many writers take everything and return nothing.
        let taken = taken.map_or(bytes.len(), |taken| taken.min(bytes.len()));
        self.1 += taken as u64;
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
