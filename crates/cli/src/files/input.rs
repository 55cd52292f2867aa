//! Files and standard input as sources.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use deltapack_convert::{Input, Limits, ReadOptions, Source};

use super::names::{input_name, is_standard};
use crate::terminal::progress;

/// Opens and recognizes a file, or standard input.
pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Input<'static>> {
    Ok(Input::open(source(path)?, options)?)
}

/// All of a file or of standard input, unpacked if need be.
pub(crate) fn read_all(path: &Path) -> Result<Vec<u8>> {
    Ok(deltapack_convert::read_to_end(
        source(path)?,
        &Limits::default(),
    )?)
}

/// The length of a plain file. Anything else has none, and may be readable only once.
pub(crate) fn len(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|_| !is_standard(path))?;
    metadata.is_file().then_some(metadata.len())
}

/// The stored bytes of a file, or of standard input.
pub fn source<'a>(path: &Path) -> Result<Source<'a>> {
    let name = input_name(path);
    if is_standard(path) {
        return Ok(Source::reader(name, Counted(io::stdin())));
    }
    let file = File::open(path).with_context(|| name.clone())?;
    let metadata = file.metadata().with_context(|| name.clone())?;
    if metadata.is_dir() {
        let cause = "this is a folder, not a file";
        return Err(io::Error::new(io::ErrorKind::IsADirectory, cause)).context(name);
    }
    if !metadata.is_file() {
        return Ok(Source::reader(name, Counted(file)));
    }
    let size = metadata.len();
    #[cfg(unix)]
    let loader = super::whole::loader(&file, size);
    // A file that our own output is appended to would never end. Those of /proc claim no size.
    let stream = file.take(if size > 0 { size } else { u64::MAX });
    let source = Source::reader(name, Counted(stream)).with_size(size);
    #[cfg(unix)]
    if let Some(loader) = loader {
        return Ok(source.with_loader(loader));
    }
    Ok(source)
}

/// Reports what is read to the progress bar.
struct Counted<R>(R);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&len| progress::count_read(len))
    }
}
