//! A target as a writer of blocks.

use std::io::{self, Cursor, Write};

use binarycif::{Dialect, Gzip, Writer};

use super::open::library_format;
use crate::error::Result;
use crate::format::Format;
use crate::options::WriteOptions;
use crate::target::{Spool, Target};

pub(crate) struct Written {
    pub(crate) blocks: usize,
    /// Before any gzip.
    pub(crate) len: u64,
    pub(crate) warnings: Vec<String>,
    /// What rounding has cost, if any was asked for.
    pub(crate) note: Option<String>,
}

/// Writes a file of the blocks that `fill` adds.
pub(crate) fn write_with(
    Target { out, to, spool }: Target,
    writing: &WriteOptions,
    fill: impl FnOnce(&mut Writer<Counted<'_>, &mut dyn Spool>) -> Result<()>,
) -> Result<Written> {
    let options = binarycif::WriteOptions::default()
        .with_format(library_format(to.format))
        .with_dialect(match to.format {
            Format::Star => Dialect::Star,
            Format::Nef | Format::NmrStar => Dialect::NmrStar,
            _ => Dialect::Cif,
        })
        .with_gzip(if to.gzip { Gzip::Later } else { Gzip::No })
        .with_numbers(writing.cif.numbers.unwrap_or_default())
        .with_decimals(writing.cif.decimals.clone());
    let mut in_memory = Cursor::new(Vec::new());
    let spool: &mut dyn Spool = match spool {
        Some(spool) => spool,
        None => &mut in_memory,
    };
    let mut writer = Writer::with_spool(Counted { out, len: 0 }, spool, &options);
    fill(&mut writer)?;
    Ok(Written {
        blocks: writer.block_count(),
        warnings: writer.warnings(),
        note: (!options.decimals.is_empty()).then(|| writer.rounding().to_string()),
        len: writer.finish()?.len,
    })
}

pub(crate) struct Counted<'a> {
    out: &'a mut (dyn Write + Send),
    len: u64,
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect(|&len| self.len += len as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
