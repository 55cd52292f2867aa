//! The part of a stream that has been read, and not yet handed on.

use std::io::{self, BufReader, Chain, Cursor, Read};

use deltapack_core::memory::{collect, exhausted};

use crate::{ErrorKind, Result};

/// The least that is read at a time, and what a piece comes to. It stays in the second-level cache.
/// A fuzzer's inputs are short, and would otherwise never be cut.
pub(super) const STEP: usize = if cfg!(fuzzing) { 64 } else { 256 << 10 };

/// The most room that is made at once, unless the buffer holds more already.
const MAX_SPARE: u64 = 64 << 20;

/// What a stream may hold of memory.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) limit: u64,
    /// The bytes of input that do not count against it.
    pub(super) free: u64,
}

pub(super) struct Buffer<R> {
    source: Source<R>,
    bytes: Vec<u8>,
    /// The bytes before this are used up.
    start: usize,
    /// Where in the stream the byte at `start` lies.
    pub(super) offset: usize,
    has_ended: bool,
}

type Rewound<R> = Chain<Cursor<Vec<u8>>, R>;

enum Source<R> {
    Plain(Rewound<R>),
    Gzip(Box<zlib::Reader<BufReader<Rewound<R>>>>),
}

impl<R: Read> Buffer<R> {
    pub(super) fn new(mut reader: R) -> io::Result<Self> {
        let mut signature = Vec::new();
        reader.by_ref().take(3).read_to_end(&mut signature)?;
        let is_gzip = zlib::is_gzip(&signature);
        let stored = Cursor::new(signature).chain(reader);
        let source = if is_gzip {
            let stored = BufReader::with_capacity(STEP / 4, stored);
            Source::Gzip(Box::new(zlib::Reader::new(
                stored,
                zlib::Container::Gzip,
                u64::MAX,
            )))
        } else {
            Source::Plain(stored)
        };
        Ok(Self {
            source,
            bytes: Vec::new(),
            start: 0,
            offset: 0,
            has_ended: false,
        })
    }

    pub(super) fn is_gzip(&self) -> bool {
        matches!(self.source, Source::Gzip(_))
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Reads on. Returns false at the end of the stream.
    pub(super) fn fill(&mut self, Allowance { limit, free }: Allowance) -> Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        self.bytes.drain(..std::mem::take(&mut self.start));
        let len = self.bytes.len();
        let most = limit.saturating_add(free);
        if len as u64 > most {
            let needed = len as u64 - free;
            return Err(ErrorKind::MemoryLimit { needed, limit }.into());
        }
        // What is read past the end of a piece is copied, so the steps stay small beside it.
        let step = STEP.saturating_sub(len).max(STEP / 4).max(len / 16);
        let rest = free.saturating_sub((self.offset + len) as u64);
        // Near the end of a file of known length, the room that is left will do.
        let spare = self.bytes.capacity() - len;
        let step = if (1..spare as u64).contains(&rest) {
            step.min(spare)
        } else {
            step
        };
        if spare < step {
            // Growing may copy, while room that is never written costs next to nothing. So a block
            // that outgrows its piece gets room for the rest of a file of known length.
            let rest = rest.min(MAX_SPARE) as usize;
            let wanted = if len >= STEP { rest.max(len) } else { 0 };
            let room = (most - len as u64).min(wanted as u64) as usize + step;
            (self.bytes.try_reserve_exact(room)).map_err(|_| exhausted::<u8>(len + room))?;
        }
        let read = match &mut self.source {
            Source::Plain(plain) => plain.take(step as u64).read_to_end(&mut self.bytes),
            Source::Gzip(gzip) => gzip.take(step as u64).read_to_end(&mut self.bytes),
        }?;
        self.has_ended = read < step;
        Ok(read > 0)
    }

    pub(super) fn skip(&mut self, len: usize) {
        self.start += len;
        self.offset += len;
    }

    /// The first `len` bytes. The next piece begins `advance` bytes on, which may be fewer.
    pub(super) fn take(&mut self, len: usize, advance: usize) -> Result<Bytes> {
        let start = self.start;
        self.skip(advance);
        // Whichever is shorter is copied.
        if len <= self.bytes().len() {
            let bytes = collect(self.bytes[start..start + len].iter().copied())?;
            return Ok(Bytes { bytes, start: 0 });
        }
        let rest = collect(self.bytes().iter().copied())?;
        let mut bytes = std::mem::replace(&mut self.bytes, rest);
        bytes.truncate(start + len);
        bytes.shrink_to_fit();
        self.start = 0;
        Ok(Bytes { bytes, start })
    }
}

/// Bytes that were taken from a [`Buffer`].
pub(super) struct Bytes {
    bytes: Vec<u8>,
    start: usize,
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}
