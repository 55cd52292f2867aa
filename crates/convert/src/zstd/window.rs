//! Decoding blocks with ruzstd, and the memory of its window.
//!
//! Until a frame is finished, ruzstd neither tells how much it holds nor gives up its window. So each
//! block reaches it marked as the last, and the caller leaves in it what later blocks need. Nor does
//! it see a frame's true header, as it would allocate the whole window at once.

use std::hint::black_box;
use std::io::{self, Read};

use deltapack_core::{Budget, Error, ErrorKind};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::CORRUPT;
use super::framing::MAX_BLOCK_LEN;

/// A frame header with no checksum, no size, and a window of one block.
const PLAIN_HEADER: &[u8] = b"\x28\xb5\x2f\xfd\0\x38";

pub(super) struct Window {
    decoder: FrameDecoder,
    /// What the decoder's buffer has grown to.
    capacity: u64,
    decoded_len: u64,
}

impl Window {
    pub(super) fn new() -> Self {
        Self {
            decoder: FrameDecoder::new(),
            capacity: capacity_for(0),
            decoded_len: 0,
        }
    }

    pub(super) fn start_frame(&mut self) -> Result<(), ErrorKind> {
        self.decoded_len = 0;
        self.decoder.reset(PLAIN_HEADER).map_err(|_| CORRUPT)
    }

    /// Returns how many bytes the block gave.
    pub(super) fn decode(&mut self, block: &[u8]) -> Result<u64, ErrorKind> {
        let before = self.len_beyond(0) as u64;
        let needed = capacity_for(before + MAX_BLOCK_LEN as u64);
        if needed > self.capacity {
            ensure_allocatable(needed)?;
        }
        let decoded = self
            .decoder
            .decode_blocks(block, BlockDecodingStrategy::All);
        decoded.map_err(|_| CORRUPT)?;
        let after = self.len_beyond(0) as u64;
        self.capacity = self.capacity.max(capacity_for(after));
        self.decoded_len += after - before;
        Ok(after - before)
    }

    /// How many bytes it holds besides the latest `kept`.
    pub(super) fn len_beyond(&self, kept: u64) -> usize {
        (self.decoder.can_collect() as u64).saturating_sub(kept) as usize
    }

    /// Moves the oldest bytes to `out`.
    pub(super) fn drain(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(out)
    }

    /// The bytes that this frame's blocks have given so far.
    pub(super) fn decoded_len(&self) -> u64 {
        self.decoded_len
    }

    /// The checksum of what has been drained of this frame.
    pub(super) fn checksum(&self) -> Option<u32> {
        self.decoder.get_calculated_checksum()
    }
}

/// What ruzstd allocates to hold `len` bytes.
fn capacity_for(len: u64) -> u64 {
    const SLACK: u64 = 2 * MAX_BLOCK_LEN as u64;
    len.saturating_sub(SLACK).next_power_of_two() + SLACK
}

/// ruzstd panics if its buffer cannot grow, so the same allocation is tried just before.
fn ensure_allocatable(len: u64) -> Result<(), ErrorKind> {
    let trial = Budget::unlimited().vec::<u8>(len.try_into().unwrap_or(usize::MAX));
    black_box(trial).map(drop).map_err(Error::into_kind)
}
