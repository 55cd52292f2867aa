//! Paths, bytes and file objects as sources and targets.

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltapack_convert::{FileType, Input, Source, Target};
use deltapack_files::{Output, Result, plain_len, with_target};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::call::{Call, Place};
use crate::caller::Caller;

/// What a file object is asked for at a time. Each call to it takes the GIL.
const CHUNK_LEN: usize = 256 << 10;
/// Reading a file of this size into arrays is over before anybody would press Ctrl-C.
const SHORT_LEN: u64 = 8 << 20;

/// What `_files.py` makes of a source.
#[derive(FromPyObject)]
pub(crate) enum File {
    Bytes(PyBackedBytes),
    Open(Sink),
}

/// What it makes of a target.
#[derive(FromPyObject)]
pub(crate) enum Sink {
    Path(PathBuf),
    /// A file object's `read` or `write`, and its name.
    Object(Py<PyAny>, String),
}

impl File {
    /// `None` for a stream, which may keep its reader waiting.
    pub(crate) fn len(&self) -> Option<u64> {
        match self {
            Self::Bytes(bytes) => Some(bytes.len() as u64),
            Self::Open(Sink::Path(path)) => plain_len(path),
            Self::Open(Sink::Object(..)) => None,
        }
    }

    /// Where work runs that is short if the file is small.
    pub(crate) fn place_to_read(&self) -> Place {
        match self.len() {
            Some(..SHORT_LEN) => Place::Here,
            _ => Place::Aside,
        }
    }

    pub(crate) fn open(self, call: &Call) -> Result<Input<'static>> {
        let options = &call.settings.reading;
        let source = match self {
            Self::Bytes(bytes) => Source::owned("the bytes", bytes),
            Self::Open(Sink::Path(path)) => deltapack_files::source(&path, &options.stop)?,
            Self::Open(Sink::Object(read, name)) => {
                let object = Object::new(read, call);
                Source::reader(name, io::BufReader::with_capacity(CHUNK_LEN, object))
            }
        };
        Ok(Input::open(source, options)?)
    }
}

impl Sink {
    /// Where work runs that asks its caller often. A stream may be written from any thread, or wait.
    pub(crate) fn place(&self) -> Place {
        match self {
            Self::Path(path) if !path.exists() || path.is_file() => Place::Here,
            _ => Place::Aside,
        }
    }

    /// Like [`write`](Self::write), in the format that the call or the name gives.
    pub(crate) fn write_as_target<T>(
        self,
        call: &Call,
        produce: impl FnOnce(Target<'_>) -> deltapack_convert::Result<T>,
    ) -> Result<(T, u64)> {
        let name = match &self {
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
            Self::Path(path) => {
                let (value, staged) = Output::stage(&path, &call.settings.writing.stop, produce)?;
                // A Ctrl-C that has not been noticed yet still keeps the old file.
                call.caller.ask(|_| Ok(()))?;
                Ok((value, staged.commit()?))
            }
            Self::Object(write, _) => {
                let mut out = BufWriter::with_capacity(CHUNK_LEN, Object::new(write, call));
                let result = produce(&mut out, None).and_then(|value| {
                    out.flush()?;
                    Ok(value)
                });
                let (object, _unwritten) = out.into_parts();
                Ok((result?, object.written))
            }
        }
    }
}

struct Object {
    method: Arc<Py<PyAny>>,
    caller: Caller,
    written: u64,
}

impl Object {
    fn new(method: Py<PyAny>, call: &Call) -> Self {
        Self {
            method: method.into(),
            caller: call.caller.clone(),
            written: 0,
        }
    }
}

impl Read for Object {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (read, len) = (self.method.clone(), buffer.len());
        let bytes = self.caller.ask(move |py| {
            let bytes: PyBackedBytes = read.call1(py, (len,))?.extract(py)?;
            let too_long = || PyValueError::new_err("read() returned more than it was asked for");
            (bytes.len() <= len).then_some(bytes).ok_or_else(too_long)
        })?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Write for Object {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (write, chunk) = (
            self.method.clone(),
            bytes[..bytes.len().min(CHUNK_LEN)].to_vec(),
        );
        let len = chunk.len();
        let taken: usize = (self.caller).ask(move |py| write.call1(py, (chunk,))?.extract(py))?;
        self.written += taken.min(len) as u64;
        Ok(taken.min(len))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
