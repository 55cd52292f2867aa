//! An output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::is_standard;
use super::temporary::Temporary;
use crate::terminal::progress;

/// Where a command's bytes go.
pub(crate) struct Output {
    sink: Box<dyn Write + Send>,
    written: u64,
    /// The first failure, kept so that it is reported under this file's name, not the input's.
    failure: Option<io::Error>,
}

impl Output {
    /// Runs `produce`, and replaces `path` only if all went well. Returns its result and the size.
    pub(crate) fn write<T>(
        path: &Path,
        produce: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<(T, u64)> {
        let name = || match is_standard(path) {
            true => "standard output".to_owned(),
            false => path.display().to_string(),
        };
        let (sink, temporary) = open(path).with_context(name)?;
        let output = Self {
            sink,
            written: 0,
            failure: None,
        };
        let mut buffered = BufWriter::with_capacity(128 << 10, output);
        let result = produce(&mut buffered).and_then(|value| {
            buffered.flush()?;
            Ok(value)
        });
        let (
            Self {
                sink,
                written,
                failure,
            },
            _unwritten,
        ) = buffered.into_parts();
        drop(sink);
        failure.map_or(Ok(()), Err).with_context(name)?;
        let value = result?;
        temporary
            .map_or(Ok(()), Temporary::persist)
            .with_context(name)?;
        Ok((value, written))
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
        progress::count_written(len);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush().map_err(|error| self.note(error))
    }
}

fn open(path: &Path) -> io::Result<(Box<dyn Write + Send>, Option<Temporary>)> {
    if is_standard(path) {
        return Ok((Box::new(io::stdout()), None));
    }
    let existing = fs::metadata(path).ok();
    // A device or a named pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return Ok((Box::new(File::options().write(true).open(path)?), None));
    }
    let (file, temporary) = Temporary::beside(follow_links(path))?;
    if let Some(existing) = existing {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(existing.permissions());
    }
    Ok((Box::new(file), Some(temporary)))
}

/// The file that `path` leads to, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS).last().unwrap_or_default()
}
