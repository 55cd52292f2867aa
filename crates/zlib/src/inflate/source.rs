//! The compressed input: its offset, and the headers and trailers around the deflate data.

use std::io::{self, BufRead};

use crate::container::GZIP_SIGNATURE;
use crate::{Container, Error, ErrorKind, Place, Result, is_zlib};

// RFC 1952, 2.3.1.
const HEADER_CRC: u8 = 0x02;
const EXTRA: u8 = 0x04;
const NAME: u8 = 0x08;
const COMMENT: u8 = 0x10;
const RESERVED: u8 = 0xe0;

pub(super) struct Source<R> {
    pub(super) inner: R,
    offset: u64,
}

impl<R: BufRead> Source<R> {
    pub(super) fn new(inner: R) -> Self {
        Self { inner, offset: 0 }
    }

    pub(super) fn error(&self, kind: ErrorKind) -> Error {
        Error::at(kind, Place::Byte(self.offset))
    }

    pub(super) fn peek(&mut self) -> Result<&[u8]> {
        loop {
            match self.inner.fill_buf() {
                Ok([]) => return Ok(&[]),
                Ok(_) => return Ok(self.inner.fill_buf()?),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.inner.consume(count);
        self.offset += count as u64;
    }

    fn next(&mut self) -> Result<Option<u8>> {
        let byte = self.peek()?.first().copied();
        self.consume(byte.is_some().into());
        Ok(byte)
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            let next = self.next()?;
            *byte = next.ok_or_else(|| self.error(ErrorKind::Truncated))?;
        }
        Ok(bytes)
    }

    pub(super) fn header(&mut self, container: Container) -> Result<()> {
        let follows_member = self.offset > 0;
        let start = Place::Byte(self.offset);
        let invalid = |cause| Err(Error::at(ErrorKind::Invalid(cause), start));
        match container {
            Container::Zlib if is_zlib(&self.take::<2>()?) => Ok(()),
            Container::Zlib => invalid("not a zlib header"),
            Container::Gzip => {
                // Byte by byte, so that a stray byte at the end is not taken for a cut header.
                for expected in GZIP_SIGNATURE {
                    match self.take()? {
                        [byte] if byte == expected => {}
                        _ if follows_member => {
                            return invalid(ErrorKind::AFTER_GZIP);
                        }
                        _ => return invalid("not a gzip header"),
                    }
                }
                match self.take()? {
                    [flags] if flags & RESERVED == 0 => self.skip_gzip_fields(flags),
                    _ => invalid("not a gzip header"),
                }
            }
        }
    }

    fn skip_gzip_fields(&mut self, flags: u8) -> Result<()> {
        let _time_and_system = self.take::<6>()?;
        if flags & EXTRA != 0 {
            for _ in 0..u16::from_le_bytes(self.take()?) {
                self.take::<1>()?;
            }
        }
        for string in [NAME, COMMENT] {
            while flags & string != 0 && self.take()? != [0] {}
        }
        if flags & HEADER_CRC != 0 {
            self.take::<2>()?;
        }
        Ok(())
    }

    pub(super) fn trailer(&mut self, expected: &[u8]) -> Result<()> {
        for &expected in expected {
            match self.next()? {
                Some(found) if found == expected => {}
                Some(_) => {
                    let cause = "the compressed data does not match its checksum";
                    return Err(self.error(ErrorKind::Invalid(cause)));
                }
                None => return Err(self.error(ErrorKind::TruncatedChecksum)),
            }
        }
        Ok(())
    }

    /// Skips the zeros that block devices pad a gzip file with; tells whether more follows.
    pub(super) fn skip_padding(&mut self) -> Result<bool> {
        loop {
            let buffered = self.peek()?;
            match buffered.iter().take_while(|&&byte| byte == 0).count() {
                0 => return Ok(!buffered.is_empty()),
                zeros => self.consume(zeros),
            }
        }
    }
}
