//! Streaming decompression.

use std::io::{self, BufRead, Read};

use super::backend::Inflater;
use super::source::Source;
use crate::container::Checksum;
use crate::{Container, ErrorKind, Result};

/// Output for one back-end call: small enough to be checksummed while it is still in cache.
const MAX_STEP: usize = 512 << 10;

/// Decompresses one zlib stream, or all members of a gzip file.
///
/// The checksum is verified by the read that follows the last data, so read until 0 comes back.
/// Its errors convert back with [`Error::from`](crate::Error).
pub struct Reader<R> {
    source: Source<R>,
    container: Container,
    inflater: Inflater,
    checksum: Checksum,
    state: State,
    written: u64,
    max_output: u64,
}

enum State {
    Header,
    Data,
    Trailer,
    Finished,
    Failed,
}

impl<R: BufRead> Reader<R> {
    /// A reader that fails once the stream has given more than `max_output` bytes.
    pub fn new(inner: R, container: Container, max_output: u64) -> Self {
        Self {
            source: Source::new(inner),
            container,
            inflater: Inflater::new(),
            checksum: Checksum::new(container),
            state: State::Header,
            written: 0,
            max_output,
        }
    }

    /// The underlying reader, just after the bytes used so far.
    pub fn into_inner(self) -> R {
        self.source.inner
    }

    fn fill(&mut self, out: &mut [u8]) -> Result<usize> {
        loop {
            match self.state {
                State::Header => {
                    self.source.header(self.container)?;
                    self.state = State::Data;
                }
                State::Data => match self.inflate(out)? {
                    0 => {}
                    written => return Ok(written),
                },
                State::Trailer => self.end_member()?,
                State::Finished => return Ok(0),
                State::Failed => {
                    let cause = "the stream is read again after an error";
                    return Err(self.source.error(ErrorKind::Invalid(cause)));
                }
            }
        }
    }

    fn inflate(&mut self, out: &mut [u8]) -> Result<usize> {
        let Some(step) = self.inflater.step(self.source.peek()?, out) else {
            let cause = "the compressed data is corrupt";
            return Err(self.source.error(ErrorKind::Invalid(cause)));
        };
        self.source.consume(step.read);
        self.checksum.update(&out[..step.written]);
        self.written += step.written as u64;
        if self.written > self.max_output {
            let (needed, limit) = (self.written, self.max_output);
            return Err(self.source.error(ErrorKind::Limit { needed, limit }));
        }
        if step.finished {
            self.state = State::Trailer;
        } else if step.read == 0 && step.written == 0 {
            return Err(self.source.error(ErrorKind::Truncated));
        }
        Ok(step.written)
    }

    fn end_member(&mut self) -> Result<()> {
        self.source.trailer(&self.checksum.trailer())?;
        self.state = State::Finished;
        if self.container == Container::Gzip && self.source.skip_padding()? {
            self.inflater.reset();
            self.checksum = Checksum::new(self.container);
            self.state = State::Header;
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = out.len().min(MAX_STEP);
        if len == 0 {
            return Ok(0);
        }
        self.fill(&mut out[..len]).map_err(|error| {
            self.state = State::Failed;
            error.into()
        })
    }
}
