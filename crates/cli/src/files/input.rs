//! An opened input whose format is known.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use deltapack_core::Budget;
use zlib::Container;

use super::{input_name, is_standard};
use crate::args::Reading;
use crate::format::{self, FileType, Format};
use crate::terminal::progress;

/// What the format crates look at to recognize a file.
const HEAD_LEN: u64 = 4 << 10;
/// Enough of a gzip file to give that.
const STORED_HEAD_LEN: u64 = 4 * HEAD_LEN;
const BUFFER_LEN: usize = 128 << 10;

/// An input. Gzip is already dealt with.
pub(crate) struct Input {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) gzipped: bool,
    /// Its size as stored, unless it is a pipe.
    pub(crate) size: Option<u64>,
    /// The limits to read it under. `max_memory` is always set, from the size as stored.
    pub(crate) limits: Reading,
    source: Box<dyn Read + Send>,
    /// The file behind `source`, unless that is standard input.
    file: Option<File>,
}

/// A whole input in memory.
pub(crate) struct Bytes(Box<dyn AsRef<[u8]> + Send + Sync>);

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl Input {
    pub(crate) fn open(path: &Path, reading: &Reading) -> Result<Self> {
        let Opened { source, size, file } = open(path)?;
        let input = Self::new(path, source, size, reading).with_context(|| input_name(path))?;
        Ok(Self { file, ..input })
    }

    pub(crate) fn new(
        path: &Path,
        mut source: Box<dyn Read + Send>,
        size: Option<u64>,
        reading: &Reading,
    ) -> Result<Self> {
        let named = reading.from.or(FileType::of(path));
        let mut stored = Vec::new();
        source
            .by_ref()
            .take(STORED_HEAD_LEN)
            .read_to_end(&mut stored)?;

        let mut head = Vec::new();
        let mut gzipped = zlib::is_gzip(&stored);
        if gzipped {
            let reader = zlib::Reader::new(&stored[..], Container::Gzip, u64::MAX);
            if let Err(error) = reader.take(HEAD_LEN).read_to_end(&mut head) {
                // A VL32 file's first coordinate can spell gzip's signature.
                gzipped = named.is_none_or(|named| named.format != Format::Vl32 || named.gzip);
                if gzipped && head.is_empty() {
                    return Err(error.into());
                }
            }
        }
        if !gzipped {
            head = stored[..stored.len().min(HEAD_LEN as usize)].to_vec();
        }

        let format = match reading.from {
            Some(from) => from.format,
            None => format::detect(&head, named.map(|named| named.format))?,
        };
        ensure!(
            format.is_readable(),
            "deltapack writes {format} but does not read it"
        );
        let budget = Budget::for_file(reading.max_memory, size.unwrap_or(0));
        Ok(Self {
            name: input_name(path),
            format,
            gzipped,
            size,
            limits: Reading {
                max_memory: Some(budget.remaining()),
                ..reading.clone()
            },
            source: Box::new(Cursor::new(stored).chain(source)),
            file: None,
        })
    }

    /// The content as a stream, for formats that need not be in memory.
    pub(crate) fn reader(&mut self) -> Box<dyn BufRead + Send + '_> {
        let stored = BufReader::with_capacity(BUFFER_LEN, &mut self.source);
        if self.gzipped {
            // What is kept of a stream is bounded by its reader's own limits.
            let inflated = zlib::Reader::new(stored, Container::Gzip, u64::MAX);
            Box::new(BufReader::with_capacity(BUFFER_LEN, inflated))
        } else {
            Box::new(stored)
        }
    }

    /// The whole content.
    pub(crate) fn bytes(&mut self) -> Result<Bytes> {
        let size = self.size.unwrap_or(0);
        #[cfg(unix)]
        if let (Some(file), false) = (&self.file, self.gzipped)
            && let Some(bytes) = super::whole::read(file, size.try_into()?)?
        {
            progress::count_read(bytes.len() - STORED_HEAD_LEN as usize);
            return Ok(Bytes(Box::new(bytes)));
        }
        // The limit is on what a file expands into, so its own bytes are free.
        let own = if self.gzipped { 0 } else { size };
        let limit = self
            .limits
            .max_memory
            .map(|limit| limit.saturating_add(own));
        let bytes = Budget::for_file(limit, size).read_to_end(self.reader(), size as usize)?;
        Ok(Bytes(Box::new(bytes)))
    }
}

/// All of a file or of standard input, gunzipped if need be.
pub(crate) fn read_all(path: &Path) -> Result<Vec<u8>> {
    let Opened { source, size, .. } = open(path)?;
    let budget = Budget::for_file(None, size.unwrap_or(0));
    let read = || -> zlib::Result<_> {
        let stored = budget.read_to_end(source, 0)?;
        Ok(zlib::gunzip_if_needed(&stored, &budget)?.into_owned())
    };
    read().with_context(|| input_name(path))
}

struct Opened {
    source: Box<dyn Read + Send>,
    size: Option<u64>,
    file: Option<File>,
}

fn open(path: &Path) -> Result<Opened> {
    if is_standard(path) {
        return Ok(Opened {
            source: Box::new(Counted(io::stdin())),
            size: None,
            file: None,
        });
    }
    let file = File::open(path).with_context(|| input_name(path))?;
    let metadata = file.metadata().with_context(|| input_name(path))?;
    ensure!(
        !metadata.is_dir(),
        "{}: this is a folder, not a file",
        path.display()
    );
    Ok(Opened {
        size: metadata.is_file().then_some(metadata.len()),
        file: file.try_clone().ok(),
        source: Box::new(Counted(file)),
    })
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
