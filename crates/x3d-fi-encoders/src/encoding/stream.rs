//! The zlib stream that ends a field value, and the header before it.
//!
//! A stream is never inflated whole. It passes through one small buffer, and each bufferful becomes
//! values while it is still in the processor's cache. The values go to a [`Sink`], which keeps them
//! or, for `check`, only counts them.

use std::io::Read;

use deltapack_core::Budget;
use zlib::Container;

use super::built_in::partial_word;
use super::sink::Sink;
use crate::{Error, ErrorKind, Result};

/// The octets in the buffer; few enough for the second-level cache.
const BLOCK: usize = 128 << 10;

/// No deflate stream expands by more than this: two bits can stand for 258 octets.
const MAX_RATIO: usize = 1032;

/// An empty header, which need not grow for the stream of a short array of `len` octets.
pub(super) fn room_for(len: usize) -> Vec<u8> {
    Vec::with_capacity(len.min(512) + 32)
}

/// Appends `plain` as a zlib stream to `header`.
pub(super) fn deflate(mut header: Vec<u8>, plain: &[u8], level: u8) -> Vec<u8> {
    let mut options = zlib::Options::new(Container::Zlib, level);
    options.strategy = zlib::Strategy::Short;
    zlib::compress_into(plain, &options, &mut header);
    header
}

/// A count as headers hold it.
pub(super) fn count_field(count: u64) -> Result<[u8; 4]> {
    let count = u32::try_from(count);
    let count = count.map_err(|_| Error::unrepresentable("the array's size needs over 32 bits"))?;
    Ok(count.to_be_bytes())
}

/// Splits a header of fixed length from what follows it.
pub(super) fn split_header<const N: usize>(bytes: &[u8]) -> Result<([u8; N], &[u8])> {
    let (header, rest) = bytes.split_first_chunk().ok_or(ErrorKind::Truncated)?;
    Ok((*header, rest))
}

/// A zlib stream, with what its header says of it.
#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    pub(super) bytes: &'a [u8],
    /// The number of words in it, if that is declared.
    pub(super) count: Option<usize>,
    /// An early Xj3D cuts each stream to the length of its content, which can take the checksum and
    /// the end of the last deflate block. So its layouts must do without both, once all is there.
    pub(super) needs_end: bool,
}

/// A stream goes on past its count.
///
/// This is kept apart from other errors because it is not always one: DeltazlibInt has two headers
/// that cannot be told apart, and takes an overrun as the sign to try the other.
pub(super) struct Overrun;

impl From<Overrun> for Error {
    fn from(_: Overrun) -> Self {
        Self::invalid("the zlib stream holds more than its header says")
    }
}

impl<'a> Stream<'a> {
    /// A stream with no header.
    pub(super) fn bare(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            count: None,
            needs_end: true,
        }
    }

    /// The whole content.
    pub(super) fn octets(self, budget: &Budget) -> Result<Vec<u8>> {
        Sink::collect(budget, |sink| self.words(sink, u8::from_be_bytes))
    }

    /// Reads words of `N` octets into `sink`.
    pub(super) fn words<T, const N: usize>(
        self,
        sink: &mut Sink<'_, T>,
        from_bytes: impl Fn([u8; N]) -> T,
    ) -> Result<()> {
        Ok(self.blocks(sink, 1, from_bytes, |_| {})??)
    }

    /// Like [`Self::words`], and lets `finish` change each block of values in place.
    ///
    /// All blocks but the last have a multiple of `group` words. DeltazlibInt passes its span, so
    /// that each block starts at the start of a face and its running sums carry over as they are.
    pub(super) fn blocks<T, const N: usize>(
        self,
        sink: &mut Sink<'_, T>,
        group: usize,
        from_bytes: impl Fn([u8; N]) -> T,
        mut finish: impl FnMut(&mut [T]),
    ) -> Result<std::result::Result<(), Overrun>> {
        // A declared count is charged first, so that a false one fails before anything is inflated.
        sink.expect(self.count.unwrap_or(0))?;
        let most = self
            .count
            .unwrap_or(self.bytes.len().saturating_mul(MAX_RATIO) / N);
        // A short array gets a short buffer, as a scene may have thousands of them. The one word to
        // spare lets a single pass see either the stream's end or that it goes on past its count.
        let mut block = vec![0; (most.min(BLOCK / N) + 1).next_multiple_of(group) * N];
        // The sink bounds the output, so the reader needs no limit of its own.
        let mut reader = zlib::Reader::new(self.bytes, Container::Zlib, u64::MAX);
        loop {
            let missing = self
                .count
                .map(|count| (count - sink.len()).saturating_mul(N));
            let len = self.fill(&mut reader, &mut block, missing)?;
            let (words, []) = block[..len].as_chunks() else {
                return Err(partial_word(N));
            };
            if self
                .count
                .is_some_and(|count| sink.len() + words.len() > count)
            {
                return Ok(Err(Overrun));
            }
            finish(sink.extend(words.iter().map(|&word| from_bytes(word)))?);
            if len < block.len() {
                break;
            }
        }
        if self.count.is_some_and(|count| sink.len() < count) {
            return Err(Error::invalid(
                "the zlib stream holds less than its header says",
            ));
        }
        Ok(Ok(()))
    }

    /// Fills `block` unless the stream ends first, and returns the octets read.
    ///
    /// `missing` is how many octets the header still promises.
    fn fill(
        self,
        reader: &mut impl Read,
        block: &mut [u8],
        missing: Option<usize>,
    ) -> Result<usize> {
        let mut len = 0;
        while len < block.len() {
            match reader.read(&mut block[len..]).map_err(zlib::Error::from) {
                Ok(0) => break,
                Ok(read) => len += read,
                Err(error) => match error.kind() {
                    zlib::ErrorKind::TruncatedChecksum if !self.needs_end => break,
                    zlib::ErrorKind::Truncated if !self.needs_end && missing == Some(len) => break,
                    // An offset into this stream would be taken for one into the file.
                    _ => return Err(Error::from(error).map_place(|_| None)),
                },
            }
        }
        Ok(len)
    }
}
