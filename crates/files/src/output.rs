//! An output that appears whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use deltapack_convert::{FileType, Stop, Target};

use crate::destination;
use crate::error::{Error, Result};
use crate::names::output_name;
use crate::temporary::Temporary;
use crate::traffic;

/// Beyond this many bytes, a spool moves to a file without a name.
const SPOOL_IN_MEMORY: usize = 2 << 20;

/// Has `produce` write a target into `out`. `folder` is that of the output, if it is a file.
pub fn with_target<T>(
    out: &mut (dyn Write + Send),
    folder: Option<&Path>,
    to: FileType,
    produce: impl FnOnce(Target<'_>) -> deltapack_convert::Result<T>,
) -> Result<T> {
    // Beside the output there is room for as much again, where /tmp may be memory.
    let folder = folder.map_or_else(std::env::temp_dir, Path::to_owned);
    let mut spool = tempfile::spooled_tempfile_in(SPOOL_IN_MEMORY, folder);
    Ok(produce(Target::new(out, to).with_spool(&mut spool))?)
}

/// Where a command's bytes go.
pub struct Output {
    sink: Box<dyn Write + Send>,
    written: u64,
    /// The first failure, kept so that it is reported under this file's name, not the input's.
    failure: Option<io::Error>,
}

/// A complete output. If it is a file, it is not in its place yet, and is deleted on drop.
pub struct Staged {
    name: String,
    /// `None` for a stream.
    pub(crate) temporary: Option<Temporary>,
    written: u64,
}

impl Staged {
    /// Puts it in its place, and returns its size.
    pub fn commit(self) -> Result<u64> {
        (self.temporary.map_or(Ok(()), Temporary::persist)).map_err(Error::of(self.name))?;
        Ok(self.written)
    }
}

impl Output {
    /// Runs `produce`, and replaces `path` only if all went well.
    pub fn write<T>(
        path: &Path,
        produce: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        let (value, staged) = Self::stage(path, &Stop::default(), |out, _| produce(out))?;
        staged.commit()?;
        Ok(value)
    }

    /// Runs `produce`, and leaves the last step to the caller. `produce` also gets
    /// the folder of the output, if that is a file. `stop` ends a wait for a pipe.
    pub fn stage<T>(
        path: &Path,
        stop: &Stop,
        produce: impl FnOnce(&mut (dyn Write + Send), Option<&Path>) -> Result<T>,
    ) -> Result<(T, Staged)> {
        let name = output_name(path);
        let (sink, temporary) = destination::open(path, stop).map_err(Error::of(&name))?;
        let output = Self {
            sink,
            written: 0,
            failure: None,
        };
        let mut buffered = BufWriter::with_capacity(128 << 10, output);
        let folder = temporary.as_ref().and_then(Temporary::folder);
        let result = produce(&mut buffered, folder).and_then(|value| {
            buffered.flush()?;
            Ok(value)
        });
        let (output, _unwritten) = buffered.into_parts();
        (output.failure.map_or(Ok(()), Err)).map_err(Error::of(&name))?;
        let staged = Staged {
            name,
            temporary,
            written: output.written,
        };
        Ok((result?, staged))
    }

    fn note(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        if kind != io::ErrorKind::Interrupted {
            self.failure.get_or_insert(error);
        }
        kind.into()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.sink.write(bytes).map_err(|error| self.note(error))?;
        self.written += len as u64;
        traffic::WRITTEN.add(len);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush().map_err(|error| self.note(error))
    }
}
