//! Reading Zstandard: all frames of a stream, each against its checksum.

use std::io::{self, BufRead, Read};

use deltapack_core::{Error, ErrorKind, Place};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, DEFAULT_MAX_WINDOW_SIZE, FrameDecoder};

/// Whether `head` starts a frame, or one of the skippable frames that `pzstd` puts first.
pub(crate) fn is_zstd(head: &[u8]) -> bool {
    matches!(
        head,
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..]
    )
}

pub(crate) struct Reader<R> {
    source: Source<R>,
    decoder: FrameDecoder,
}

impl<R: BufRead> Reader<R> {
    /// A frame may keep a window of `max_memory` bytes, or of the 128 MiB that all readers allow.
    pub(crate) fn new(inner: R, max_memory: u64) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(max_memory.max(DEFAULT_MAX_WINDOW_SIZE));
        let source = Source {
            inner,
            offset: 0,
            fault: None,
        };
        Self { source, decoder }
    }

    /// Decodes the next block or frame header. Returns false at the end of the stream.
    fn advance(&mut self) -> Result<bool, ErrorKind> {
        let Self { source, decoder } = self;
        if !decoder.is_finished() {
            let decoded = decoder.decode_blocks(&mut *source, BlockDecodingStrategy::UptoBlocks(1));
            return decoded.map(|_| true).map_err(|error| source.blame(&error));
        }
        let stored = decoder.get_checksum_from_data();
        if stored.is_some() && stored != decoder.get_calculated_checksum() {
            return Err(ErrorKind::Invalid(
                "the compressed data does not match its checksum",
            ));
        }
        match source.inner.fill_buf().map_err(ErrorKind::Io)? {
            [] => return Ok(false),
            [0x28 | 0x50..=0x5f, ..] => {}
            _ => return Err(TRAILING),
        }
        match decoder.reset(&mut *source) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped = io::copy(&mut source.take(length.into()), &mut io::sink());
                source
                    .fault
                    .take()
                    .map_or(skipped.map_err(ErrorKind::Io), Err)?;
            }
            result => result.map_err(|error| source.blame(&error))?,
        }
        Ok(true)
    }
}

const TRAILING: ErrorKind = ErrorKind::Invalid("more bytes follow the end of the zstd data");

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 {
            let advanced = self.advance();
            if !advanced.map_err(|kind| Error::at(kind, Place::Byte(self.source.offset)))? {
                return Ok(0);
            }
        }
        self.decoder.read(out)
    }
}

/// The stored bytes. It keeps its own failure, which the decoder would bury in one of its own.
struct Source<R> {
    inner: R,
    offset: u64,
    fault: Option<ErrorKind>,
}

impl<R> Source<R> {
    fn blame(&mut self, error: &FrameDecoderError) -> ErrorKind {
        self.fault.take().unwrap_or(match *error {
            FrameDecoderError::WindowSizeTooBig { requested, max } => ErrorKind::Limit {
                needed: requested,
                limit: max,
            },
            FrameDecoderError::DictNotProvided { .. } => {
                ErrorKind::Invalid("the compressed data needs a dictionary")
            }
            FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::BadMagicNumber(_)) => {
                TRAILING
            }
            _ => ErrorKind::Invalid("the compressed data is corrupt"),
        })
    }
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.inner.read(out) {
            Ok(0) if !out.is_empty() => self.fault = Some(ErrorKind::Truncated),
            Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                self.fault = Some(ErrorKind::Io(error));
            }
            result => return result.inspect(|&len| self.offset += len as u64),
        }
        Ok(0)
    }
}
