//! The zlib stream that ends a field value, and the count before it.

use std::io::Read;

use zlib::Container;

use super::built_in::partial_word;
use crate::limits::Budget;
use crate::{Error, ErrorKind, Result};

/// Inflated octets are converted a block at a time, while they are still in the cache.
const BLOCK: usize = 128 << 10;

/// Appends `plain` as a zlib stream to `header`.
pub(super) fn deflate(mut header: Vec<u8>, plain: &[u8], level: u8) -> Vec<u8> {
    let options = zlib::Options::new(Container::Zlib, level);
    zlib::compress_into(plain, &options, &mut header);
    header
}

/// A count as headers hold it.
pub(super) fn count_field(count: u64) -> Result<[u8; 4]> {
    let count = u32::try_from(count);
    let count = count.map_err(|_| Error::unrepresentable("the array's size needs over 32 bits"))?;
    Ok(count.to_be_bytes())
}

/// How a zlib stream is to be read.
#[derive(Clone, Copy)]
pub(super) struct Inflate {
    /// The words to make room for at the start.
    pub(super) expected: usize,
    /// The words past which the stream is wrong.
    pub(super) at_most: usize,
    /// Xj3D cuts some streams inside their checksum, so its layouts must do without one.
    pub(super) needs_checksum: bool,
}

impl Inflate {
    /// For a stream whose length no header gives.
    pub(super) const ANY: Self = Self {
        expected: 0,
        at_most: usize::MAX,
        needs_checksum: true,
    };

    pub(super) fn words<T, const N: usize>(
        self,
        stream: &[u8],
        budget: &Budget,
        from_bytes: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        /// No deflate stream expands by more than this.
        const MAX_RATIO: usize = 1032;
        let mut values = budget.vec(self.expected)?;
        let mut reader = zlib::Reader::new(stream, Container::Zlib, u64::MAX);
        let room = self.at_most.saturating_add(1).saturating_mul(N);
        let room = room
            .min(stream.len().saturating_mul(MAX_RATIO))
            .clamp(N, BLOCK);
        let mut block = vec![0; room];
        let mut held = 0;
        loop {
            match reader.read(&mut block[held..]).map_err(zlib::Error::from) {
                Ok(0) => break,
                Ok(read) => held += read,
                Err(error) if self.forgives(&error) => break,
                Err(error) => return Err(Error::of_zlib(error)),
            }
            let (words, rest) = block[..held].as_chunks();
            if words.len() > self.at_most - values.len() {
                return Err(wrong_length("more"));
            }
            budget.reserve(&mut values, words.len())?;
            values.extend(words.iter().map(|&word| from_bytes(word)));
            let rest = rest.len();
            block.copy_within(held - rest..held, 0);
            held = rest;
        }
        if held == 0 {
            Ok(values)
        } else {
            Err(partial_word(N))
        }
    }

    /// Reads a stream that must hold just `count` words.
    pub(super) fn exactly<T, const N: usize>(
        self,
        count: usize,
        stream: &[u8],
        budget: &Budget,
        from_bytes: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        let exact = Self {
            expected: count,
            at_most: count,
            ..self
        };
        let values = exact.words(stream, budget, from_bytes)?;
        if values.len() < count {
            return Err(wrong_length("less"));
        }
        Ok(values)
    }

    fn forgives(self, error: &zlib::Error) -> bool {
        !self.needs_checksum && matches!(error.kind(), zlib::ErrorKind::TruncatedChecksum)
    }
}

fn wrong_length(side: &str) -> Error {
    Error::invalid(format!("the zlib stream holds {side} than its header says"))
}

/// Splits a header of fixed length from what follows it.
pub(super) fn split_header<const N: usize>(bytes: &[u8]) -> Result<([u8; N], &[u8])> {
    let (header, rest) = bytes.split_first_chunk().ok_or(ErrorKind::Truncated)?;
    Ok((*header, rest))
}
