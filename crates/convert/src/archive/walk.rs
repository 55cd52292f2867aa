//! From the first header of an archive to the end of its stream.

use std::cell::Cell;
use std::io::{self, Read};
use std::ops::ControlFlow;

use deltapack_core::Place;

use super::member::Member;
use crate::detect::is_tar_header;
use crate::error::{Error, ErrorKind, Result};

pub(super) const BLOCK_LEN: usize = 512;
/// What the headers of one member may take. Long names and pax records are read into memory.
const MAX_HEADERS_LEN: u64 = 1 << 20;

pub(super) fn walk(
    stream: impl Read,
    has_label: bool,
    mut visit: impl FnMut(Member<'_>) -> ControlFlow<()>,
) -> Result<()> {
    let (offset, allowance) = (Cell::new(0), Cell::new(MAX_HEADERS_LEN));
    let mut metered = Metered {
        stream,
        offset: &offset,
        allowance: &allowance,
        has_failed: false,
    };
    if has_label {
        metered.read_exact(&mut [0; BLOCK_LEN])?;
    }
    let mut archive = tar::Archive::new(&mut metered);
    let mut visit_all = || -> io::Result<_> {
        for entry in archive.entries()? {
            let mut entry = entry?;
            allowance.set(entry.size().saturating_add(MAX_HEADERS_LEN));
            if Member::of(&mut entry)?.is_some_and(|member| visit(member).is_break()) {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    };
    match visit_all() {
        Ok(ControlFlow::Break(())) => Ok(()),
        Ok(ControlFlow::Continue(())) => check_end(metered.stream, offset.get()),
        Err(error) if metered.has_failed => Err(error.into()),
        Err(_) => {
            let header = offset.get().saturating_sub(BLOCK_LEN as u64);
            let cause = "this is no valid tar header";
            Err(fault(ErrorKind::Invalid, cause, header))
        }
    }
}

/// Reads what follows the first block of zeros, which also verifies a checksum.
///
/// A second such block ends the archive, and any bytes may pad it. But no members may be left out.
fn check_end(mut rest: impl Read, offset: u64) -> Result<()> {
    let (mut block, mut is_first, mut has_more) = (Vec::new(), true, false);
    while rest
        .by_ref()
        .take(BLOCK_LEN as u64)
        .read_to_end(&mut block)
        .map_err(after_members)?
        > 0
    {
        has_more |= block.iter().any(|&byte| byte != 0) && (is_first || starts_archive(&block));
        is_first = false;
        block.clear();
    }
    let cause = "more bytes follow the end of the archive";
    match has_more {
        true => Err(fault(ErrorKind::Unsupported, cause, offset)),
        false => Ok(()),
    }
}

/// Stray bytes after the compressed data are no damage to the members before them.
fn after_members(error: io::Error) -> Error {
    use deltapack_core::ErrorKind as Kind;
    let error = deltapack_core::Error::from(error);
    match *error.kind() {
        Kind::Invalid(cause @ (Kind::AFTER_GZIP | Kind::AFTER_ZSTD)) => {
            Error::new(ErrorKind::Unsupported, cause).at(error.place())
        }
        _ => error.into(),
    }
}

/// Plain, in gzip or in zstd.
fn starts_archive(block: &[u8]) -> bool {
    is_tar_header(block) || zlib::is_gzip(block) || block.starts_with(b"\x28\xb5\x2f\xfd")
}

fn fault(kind: ErrorKind, cause: &str, offset: u64) -> Error {
    Error::new(kind, cause).at(Some(Place::Byte(offset)))
}

/// The archive's bytes. They may not end, as a whole archive has a marker before its end.
struct Metered<'c, R> {
    stream: R,
    offset: &'c Cell<u64>,
    /// What may still be read before the next member's data.
    allowance: &'c Cell<u64>,
    /// Tells the errors that pass through the `tar` crate from its own.
    has_failed: bool,
}

impl<R: Read> Metered<'_, R> {
    fn measure(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.stream.read(out)?;
        self.offset.set(self.offset.get() + len as u64);
        let (kind, cause) = match self.allowance.get().checked_sub(len as u64) {
            None => (
                ErrorKind::Invalid,
                "a member's headers take more than 1 MiB",
            ),
            Some(_) if len == 0 && !out.is_empty() => {
                (ErrorKind::Truncated, "the archive ends early")
            }
            Some(left) => {
                self.allowance.set(left);
                return Ok(len);
            }
        };
        Err(fault(kind, cause, self.offset.get()).into())
    }
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let result = self.measure(out);
        self.has_failed = result.is_err();
        result
    }
}
