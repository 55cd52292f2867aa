//! The zlib stream, a chunk at a time.

use std::io::{BufReader, Read};

use super::Walker;
use crate::error::Context;
use crate::fill::fill;
use crate::{Error, Result};

const CONTEXT: &str = "FLVC zlib stream";

/// The inflated bytes that are taken at a time.
const CHUNK: usize = 512 << 10;

pub(super) struct Stream<R> {
    /// `None` after the end.
    reader: Option<zlib::Reader<BufReader<R>>>,
    start: u64,
    chunk: Vec<u8>,
}

impl<R: Read> Stream<R> {
    /// The stream that `reader` has reached, at the offset `start` of the file.
    pub(super) fn new(reader: BufReader<R>, start: u64) -> Self {
        Self {
            reader: Some(zlib::Reader::new(reader, zlib::Container::Zlib, u64::MAX)),
            start,
            chunk: Vec::new(),
        }
    }

    /// What was inflated last, and whether the stream ends with it.
    pub(super) fn chunk(&self) -> (&[u8], bool) {
        (&self.chunk, self.chunk.len() < CHUNK)
    }

    pub(super) fn inflate(&mut self) -> Result<()> {
        let Some(reader) = &mut self.reader else {
            return Err(Error::invalid("it is read again after an error").within(CONTEXT));
        };
        self.chunk.resize(CHUNK, 0);
        let read = fill(reader, &mut self.chunk).context(CONTEXT);
        let len = read.map_err(|error| error.offset_by(self.start))?;
        self.chunk.truncate(len);
        if let Some(reader) = self.reader.take_if(|_| len < CHUNK)
            && !at_end(&mut reader.into_inner())?
        {
            return Err(Error::invalid("other bytes follow its end").within(CONTEXT));
        }
        Ok(())
    }

    pub(super) fn hand_over(&self, walker: &mut Walker) -> Result<()> {
        match self.chunk() {
            (chunk, false) => walker.feed(chunk),
            (chunk, true) => walker.feed_last(chunk),
        }
    }

    pub(super) fn feed(&mut self, walker: &mut Walker) -> Result<()> {
        self.inflate()?;
        self.hand_over(walker)
    }
}

/// Reading to the end also lets a gzip layer underneath verify its checksum.
pub(super) fn at_end(reader: &mut impl Read) -> Result<bool> {
    Ok(fill(reader, &mut [0]).context(CONTEXT)? == 0)
}
