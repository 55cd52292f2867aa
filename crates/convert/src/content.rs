//! An input's bytes with their compression undone, and what those cost of the memory limit.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::ops::Deref;

use deltapack_core::Budget;

use crate::error::Result;
use crate::format::{Compression, FileType, Format};
use crate::options::Limits;
use crate::source::{Loaded, Loader, Source};
use crate::stop::Stop;

const BUFFER_LEN: usize = 128 << 10;
/// Enough for the signature of any compression.
const SIGNATURE_LEN: usize = 4;
/// What tells gzip from a VL32 file whose first coordinate spells gzip's signature.
const VL32_EVIDENCE_LEN: usize = 128 << 10;

/// All of `source`, whatever its format, with any compression undone.
pub fn read_to_end(source: Source<'_>, limits: &Limits) -> Result<Vec<u8>> {
    let name = source.name.clone();
    let read = || Content::open(source, None, limits)?.collect();
    read().map_err(|error| error.about(&name))
}

pub(crate) struct Content<'a> {
    pub(crate) stream: Peekable<'a>,
    loader: Option<Loader<'a>>,
    pub(crate) compression: Option<Compression>,
    /// The size as stored, unless that is unknown.
    pub(crate) size: Option<u64>,
    /// Charged with what is kept of the content, beyond the bytes of a plain file.
    pub(crate) budget: Budget,
}

/// A whole input in memory.
pub(crate) struct Bytes<'a>(Loaded<'a>);

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl AsRef<[u8]> for Bytes<'_> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<'a> Content<'a> {
    /// `named` is what the user or the file's name says that it is.
    pub(crate) fn open(
        source: Source<'a>,
        named: Option<FileType>,
        limits: &Limits,
    ) -> Result<Self> {
        let mut stream = Peekable::new(source.reader);
        let compression = compression(&mut stream, named)?;
        let budget = Budget::for_file(limits.max_memory, source.size.unwrap_or(0));
        if let Some(compression) = compression {
            let stored = BufReader::with_capacity(BUFFER_LEN, stream);
            // Neither bounds its output: whoever keeps the bytes charges for them.
            stream = Peekable::new(match compression {
                #[cfg(feature = "zstd")]
                Compression::Zstd => Box::new(crate::zstd::Reader::new(stored, budget.limit())),
                _ => Box::new(zlib::Reader::new(stored, zlib::Container::Gzip, u64::MAX)),
            });
        }
        Ok(Self {
            stream,
            loader: source.loader.filter(|_| compression.is_none()),
            compression,
            size: source.size,
            budget,
        })
    }

    /// The first `len` bytes, or all if there are fewer. They are still to be read.
    pub(crate) fn head(&mut self, len: usize) -> Result<&[u8]> {
        Ok(self.stream.peek(len)?)
    }

    pub(crate) fn reader(&mut self) -> impl BufRead + Send + '_ {
        BufReader::with_capacity(BUFFER_LEN, &mut self.stream)
    }

    pub(crate) fn bytes(&mut self) -> Result<Bytes<'a>> {
        Ok(Bytes(match self.loader.take() {
            Some(load) => load()?,
            None => Box::new(self.collect()?),
        }))
    }

    /// The limit is on what a file expands into, so its own bytes are free.
    pub(crate) fn free_len(&self) -> u64 {
        self.size
            .filter(|_| self.compression.is_none())
            .unwrap_or(0)
    }

    fn collect(&mut self) -> Result<Vec<u8>> {
        let (size, free) = (self.size.unwrap_or(0), self.free_len());
        let allowed = Budget::for_file(Some(self.budget.remaining().saturating_add(free)), 0);
        let expected = size.try_into().unwrap_or(usize::MAX);
        let bytes = allowed.read_to_end(self.reader(), expected)?;
        self.budget
            .charge((bytes.len() as u64).saturating_sub(free))?;
        Ok(bytes)
    }

    /// Reads on to the checksum of a compressed input, which a codec need not have reached.
    pub(crate) fn verify(&mut self) -> Result<()> {
        if self.compression.is_some() {
            io::copy(&mut self.stream, &mut io::sink())?;
        }
        Ok(())
    }
}

fn compression(stored: &mut Peekable<'_>, named: Option<FileType>) -> Result<Option<Compression>> {
    #[cfg(feature = "zstd")]
    if crate::zstd::is_zstd(stored.peek(SIGNATURE_LEN)?) {
        return Ok(Some(Compression::Zstd));
    }
    let mut gzipped = zlib::is_gzip(stored.peek(SIGNATURE_LEN)?);
    if gzipped && named == Some(Format::Vl32.into()) {
        gzipped = flvc::is_gzipped(stored.peek(VL32_EVIDENCE_LEN)?, Some(flvc::Format::Vl32));
    }
    Ok(gzipped.then_some(Compression::Gzip))
}

/// A stream whose start can be looked at before it is read.
pub(crate) struct Peekable<'a> {
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + Send + 'a>,
    /// A terminal that is read again after its end waits for more.
    has_ended: bool,
    pub(crate) len_read: u64,
    pub(crate) stop: Stop,
}

impl<'a> Peekable<'a> {
    fn new(rest: Box<dyn Read + Send + 'a>) -> Self {
        Self {
            head: Cursor::default(),
            rest,
            has_ended: false,
            len_read: 0,
            stop: Stop::default(),
        }
    }

    fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        let head = self.head.get_mut();
        if head.len() < len && !self.has_ended {
            let missing = len - head.len();
            head.reserve(missing.min(BUFFER_LEN));
            let read = self.rest.by_ref().take(missing as u64).read_to_end(head)?;
            self.has_ended = read < missing;
        }
        Ok(&head[..head.len().min(len)])
    }
}

impl Read for Peekable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stop.check()?;
        let len = match self.head.read(buffer)? {
            0 if !self.has_ended => self.rest.read(buffer)?,
            len => len,
        };
        self.len_read += len as u64;
        Ok(len)
    }
}
