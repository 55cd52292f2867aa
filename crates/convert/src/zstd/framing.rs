//! Splitting the stored bytes into frame headers, blocks and checksums (RFC 8878, 3.1).

use std::io::{self, BufRead, Read};

use deltapack_core::ErrorKind;

use super::CORRUPT;

pub(super) const MAX_BLOCK_LEN: usize = 128 << 10;

const MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];
/// The low half of its first byte may be anything.
const SKIPPABLE_MAGIC: [u8; 4] = [0x50, 0x2a, 0x4d, 0x18];

// Bits of the frame header's descriptor.
const HAS_CHECKSUM: u8 = 1 << 2;
const RESERVED: u8 = 1 << 3;
const SINGLE_SEGMENT: u8 = 1 << 5;

const BLOCK_HEADER_LEN: usize = 3;
const LAST_BLOCK: u64 = 1;
// Types of blocks.
const RAW: u64 = 0;
const RLE: u64 = 1;
const COMPRESSED: u64 = 2;

/// Whether `head` starts a frame, or one of the skippable frames that `pzstd` puts first.
pub(crate) fn is_zstd(head: &[u8]) -> bool {
    head.get(..MAGIC.len()).is_some_and(starts_a_magic)
}

fn starts_a_magic(bytes: &[u8]) -> bool {
    let is_skippable = |(first, rest): (&u8, _)| {
        first & 0xf0 == SKIPPABLE_MAGIC[0] && SKIPPABLE_MAGIC[1..].starts_with(rest)
    };
    MAGIC.starts_with(bytes) || bytes.split_first().is_some_and(is_skippable)
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    /// How far back a block may refer.
    pub(super) window_len: u64,
    pub(super) content_len: Option<u64>,
    pub(super) has_checksum: bool,
}

/// What follows a block.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Block,
    EndOfFrame,
    Cut,
}

pub(super) struct Stored<R> {
    inner: R,
    offset: u64,
    /// The header, block or checksum that is being read.
    part: Vec<u8>,
}

impl<R: BufRead> Stored<R> {
    pub(super) fn new(inner: R) -> Self {
        Self {
            inner,
            offset: 0,
            part: Vec::new(),
        }
    }

    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    /// The next frame's header. None at the end.
    pub(super) fn header(&mut self) -> Result<Option<Header>, ErrorKind> {
        if !self.find_frame()? {
            return Ok(None);
        }
        let descriptor = self.number(1)? as u8;
        if descriptor & RESERVED != 0 {
            return Err(CORRUPT);
        }
        let mut window_len = None;
        if descriptor & SINGLE_SEGMENT == 0 {
            let code = self.number(1)?;
            window_len = Some((8 + (code & 7)) << (7 + (code >> 3)));
        }
        if self.number([0, 1, 2, 4][usize::from(descriptor & 3)])? != 0 {
            return Err(ErrorKind::Invalid("the compressed data needs a dictionary"));
        }
        let content_len = match descriptor >> 6 {
            0 if window_len.is_some() => None,
            1 => Some(self.number(2)? + 256),
            log => Some(self.number(1 << log)?),
        };
        Ok(Some(Header {
            window_len: window_len.or(content_len).unwrap_or(0),
            content_len,
            has_checksum: descriptor & HAS_CHECKSUM != 0,
        }))
    }

    /// Reads up to the end of a frame's magic number, past any skippable frames.
    fn find_frame(&mut self) -> Result<bool, ErrorKind> {
        loop {
            self.part.clear();
            let len = self.append(MAGIC.len())?;
            if len == 0 || self.part == MAGIC {
                return Ok(len > 0);
            }
            if !starts_a_magic(&self.part) {
                self.offset -= len as u64;
                return Err(ErrorKind::Invalid(ErrorKind::AFTER_ZSTD));
            }
            if len < MAGIC.len() {
                return Err(ErrorKind::Truncated);
            }
            let len = self.number(4)?;
            let skipped = io::copy(&mut self.inner.by_ref().take(len), &mut io::sink());
            let skipped = skipped.map_err(ErrorKind::Io)?;
            self.offset += skipped;
            if skipped < len {
                return Err(ErrorKind::Truncated);
            }
        }
    }

    /// The next block, always marked as the last. One that is cut becomes a block of what can be
    /// read of it, which is nothing unless it is raw.
    pub(super) fn block(&mut self) -> Result<(&[u8], Next), ErrorKind> {
        self.part.clear();
        let header = match self.number(BLOCK_HEADER_LEN) {
            Err(ErrorKind::Truncated) => return Ok(self.cut_block(0)),
            header => header?,
        };
        let (kind, len) = (header >> 1 & 3, (header >> 3) as usize);
        let stored_len = match kind {
            RLE if len <= MAX_BLOCK_LEN => 1,
            RAW | COMPRESSED if len <= MAX_BLOCK_LEN => len,
            _ => return Err(CORRUPT),
        };
        let found = self.append(stored_len)?;
        if found < stored_len {
            return Ok(self.cut_block(if kind == RAW { found } else { 0 }));
        }
        self.part[0] |= LAST_BLOCK as u8;
        let next = match header & LAST_BLOCK {
            0 => Next::Block,
            _ => Next::EndOfFrame,
        };
        Ok((&self.part, next))
    }

    fn cut_block(&mut self, raw_len: usize) -> (&[u8], Next) {
        let header = ((raw_len as u64) << 3 | RAW << 1 | LAST_BLOCK).to_le_bytes();
        self.part.resize(BLOCK_HEADER_LEN + raw_len, 0);
        self.part[..BLOCK_HEADER_LEN].copy_from_slice(&header[..BLOCK_HEADER_LEN]);
        (&self.part, Next::Cut)
    }

    pub(super) fn checksum(&mut self) -> Result<u32, ErrorKind> {
        self.part.clear();
        Ok(self.number(4)? as u32)
    }

    /// Appends a little-endian number of `len` bytes to the part.
    fn number(&mut self, len: usize) -> Result<u64, ErrorKind> {
        if self.append(len)? < len {
            return Err(ErrorKind::Truncated);
        }
        let bytes = self.part.iter().rev().take(len);
        Ok(bytes.fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// Appends `len` bytes to the part, or as many as there are, and returns their count.
    fn append(&mut self, len: usize) -> Result<usize, ErrorKind> {
        let mut missing = len;
        while missing > 0 {
            let bytes = match self.inner.fill_buf() {
                Ok([]) => break,
                Ok(bytes) => bytes,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(ErrorKind::Io(error)),
            };
            let found = bytes.len().min(missing);
            self.part.extend_from_slice(&bytes[..found]);
            self.inner.consume(found);
            self.offset += found as u64;
            missing -= found;
        }
        Ok(len - missing)
    }
}
