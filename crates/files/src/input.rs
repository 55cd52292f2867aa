//! Files and standard input as sources.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use deltapack_convert::{Input, Limits, ReadOptions, Source, Stop};

use crate::error::{Error, Result};
use crate::names::{input_name, is_standard};
#[cfg(unix)]
use crate::pipe::{self, Pipe};
use crate::traffic;

/// Opens and recognizes a file, or standard input.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Input<'static>> {
    Ok(Input::open(source(path, &options.stop)?, options)?)
}

/// All of a file or of standard input, unpacked if need be.
pub fn read_all(path: &Path) -> Result<Vec<u8>> {
    Ok(deltapack_convert::read_to_end(
        source(path, &Stop::default())?,
        &Limits::default(),
    )?)
}

/// The length of a plain file. Anything else has none, and may be readable only once.
pub fn plain_len(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|_| !is_standard(path))?;
    metadata.is_file().then_some(metadata.len())
}

/// The stored bytes of a file, or of standard input. `stop` ends a wait for a named pipe.
pub fn source<'a>(path: &Path, stop: &Stop) -> Result<Source<'a>> {
    open_source(path, stop).map_err(Error::of(input_name(path)))
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn open_source<'a>(path: &Path, stop: &Stop) -> io::Result<Source<'a>> {
    let name = input_name(path);
    if is_standard(path) {
        return Ok(Source::reader(name, Counted(io::stdin())));
    }
    #[cfg(unix)]
    if let Some(found) = path.metadata().ok().filter(pipe::is_needed) {
        let pipe = Pipe::to_read(path, &found, stop)?;
        return Ok(Source::reader(name, Counted(pipe)));
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        let cause = "this is a folder, not a file";
        return Err(io::Error::new(io::ErrorKind::IsADirectory, cause));
    }
    if !metadata.is_file() {
        return Ok(Source::reader(name, Counted(file)));
    }
    let (file, size) = (Arc::new(file), metadata.len());
    // A file that our own output is appended to would never end. Those of /proc claim no size.
    let stream = file.clone().take(if size > 0 { size } else { u64::MAX });
    let source = Source::reader(name, Counted(stream)).with_size(size);
    #[cfg(unix)]
    if let Ok(len @ 1..) = size.try_into() {
        return Ok(source.with_loader(crate::whole::loader(file, len)));
    }
    Ok(source)
}

/// Adds what is read to the traffic.
struct Counted<R>(R);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| traffic::READ.add(len))
    }
}
