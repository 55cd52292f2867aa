//! Reading Zstandard: all frames of a stream, each against its checksum and its declared size.

mod framing;
mod window;

use std::io::{self, BufRead, Read};

use deltapack_core::{Error, ErrorKind, Place};

pub(crate) use framing::is_zstd;
use framing::{Header, MAX_BLOCK_LEN, Next, Stored};
use window::Window;

const CORRUPT: ErrorKind = ErrorKind::Invalid("the compressed data is corrupt");
/// The window that all readers allow.
const USUAL_MAX_WINDOW_LEN: u64 = 128 << 20;

/// A stream that is cut gives all that can be decoded, and then [`ErrorKind::Truncated`].
pub(crate) struct Reader<R> {
    stored: Stored<R>,
    window: Window,
    max_window_len: u64,
    state: State,
}

enum State {
    BetweenFrames,
    /// More blocks follow, and may refer to the window.
    Decoding(Header),
    /// The rest of the window is being handed out, after the last block or a cut.
    Draining(Header, Next),
    Ended,
    /// No later read may pass for a clean end, or give another cause.
    Failed(ErrorKind),
}

impl<R: BufRead> Reader<R> {
    /// A frame may keep a window of `max_memory` bytes, or of 128 MiB if that is more.
    pub(crate) fn new(inner: R, max_memory: u64) -> Self {
        Self {
            stored: Stored::new(inner),
            window: Window::new(),
            max_window_len: max_memory.max(USUAL_MAX_WINDOW_LEN),
            state: State::BetweenFrames,
        }
    }

    /// How many decoded bytes no later block needs.
    fn ready_len(&self) -> usize {
        match self.state {
            State::Decoding(header) => self.window.len_beyond(header.window_len),
            State::Draining(..) => self.window.len_beyond(0),
            _ => 0,
        }
    }

    fn next_state(&mut self) -> Result<State, ErrorKind> {
        Ok(match self.state {
            State::BetweenFrames => match self.stored.header()? {
                Some(header) => {
                    let (needed, limit) = (header.window_len, self.max_window_len);
                    if needed > limit {
                        return Err(ErrorKind::Limit { needed, limit });
                    }
                    self.window.start_frame()?;
                    State::Decoding(header)
                }
                None => State::Ended,
            },
            State::Decoding(header) => {
                let (block, next) = self.stored.block()?;
                let block_len = self.window.decode(block)?;
                if header
                    .content_len
                    .is_some_and(|len| self.window.decoded_len() > len)
                {
                    return Err(ErrorKind::Invalid(
                        "the compressed data holds more bytes than it declares",
                    ));
                }
                if block_len > header.window_len.min(MAX_BLOCK_LEN as u64) {
                    return Err(CORRUPT);
                }
                match next {
                    Next::Block => State::Decoding(header),
                    _ => State::Draining(header, next),
                }
            }
            State::Draining(_, Next::Cut) => return Err(ErrorKind::Truncated),
            State::Draining(header, _) => {
                self.end_frame(header)?;
                State::BetweenFrames
            }
            State::Ended => State::Ended,
            State::Failed(ref kind) => return Err(copy_of(kind)),
        })
    }

    fn end_frame(&mut self, header: Header) -> Result<(), ErrorKind> {
        if header
            .content_len
            .is_some_and(|len| self.window.decoded_len() < len)
        {
            return Err(ErrorKind::Invalid(
                "the compressed data holds fewer bytes than it declares",
            ));
        }
        if header.has_checksum && Some(self.stored.checksum()?) != self.window.checksum() {
            return Err(ErrorKind::Invalid(
                "the compressed data does not match its checksum",
            ));
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.ready_len() == 0 {
            match self.next_state() {
                Ok(state) => self.state = state,
                Err(kind) => {
                    self.state = State::Failed(copy_of(&kind));
                    return Err(Error::at(kind, Place::Byte(self.stored.offset())).into());
                }
            }
            if let State::Ended = self.state {
                return Ok(0);
            }
        }
        let len = self.ready_len().min(out.len());
        self.window.drain(&mut out[..len])
    }
}

fn copy_of(kind: &ErrorKind) -> ErrorKind {
    match *kind {
        ErrorKind::Truncated => ErrorKind::Truncated,
        ErrorKind::Invalid(cause) => ErrorKind::Invalid(cause),
        ErrorKind::Limit { needed, limit } => ErrorKind::Limit { needed, limit },
        ErrorKind::OutOfMemory { needed } => ErrorKind::OutOfMemory { needed },
        ErrorKind::Io(ref error) => ErrorKind::Io(error.kind().into()),
        _ => CORRUPT,
    }
}
