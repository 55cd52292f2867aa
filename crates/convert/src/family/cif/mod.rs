//! The CIF family: mmCIF text and BinaryCIF. Every command goes block by block.

mod compare;
mod open;
mod report;

use std::io::{self, Cursor, Write};

use binarycif::{Gzip, Writer};

use self::open::{blocks, library_format};
use self::report::Listing;
use crate::error::Result;
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::{Spool, Target};

/// A small file always grows by the maps of its columns, which is not worth a warning until it
/// comes to this many bytes, or happens to this many blocks.
const NOTABLE_GROWTH: u64 = 16 << 10;
const MANY_BLOCKS: usize = 10;

pub(crate) struct Cif;

impl Codec for Cif {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let Target { out, to, spool } = target;
        let options = binarycif::WriteOptions::default()
            .with_format(library_format(to.format))
            .with_gzip(if to.gzip { Gzip::Later } else { Gzip::No })
            .with_numbers(writing.cif.numbers.unwrap_or_default());
        let mut in_memory = Cursor::new(Vec::new());
        let spool: &mut dyn Spool = match spool {
            Some(spool) => spool,
            None => &mut in_memory,
        };
        let mut writer = Writer::with_spool(Counted { out, len: 0 }, spool, &options);
        let warnings = {
            let mut blocks = blocks(input)?;
            blocks.write_to(&mut writer)?;
            [blocks.warnings(), writer.warnings()].concat()
        };
        input.warn_all(warnings);
        let block_count = writer.block_count();
        let (written, read) = (writer.finish()?.len, input.len_read());
        let notable = if block_count < MANY_BLOCKS {
            NOTABLE_GROWTH
        } else {
            0
        };
        if (input.format, to) == (Format::Cif, Format::Bcif.into()) && written > read + notable {
            input.warn(format_args!(
                "the BinaryCIF is larger than the text ({written} against {read} bytes), as every \
                 column of every block describes its own encoding; .bcif.gz packs that away, and \
                 --only or --drop leaves columns out"
            ));
        }
        Ok(())
    }

    fn check(&self, input: &mut Input) -> Result<String> {
        let (totals, warnings) = {
            let mut blocks = blocks(input)?;
            (blocks.check()?, blocks.warnings())
        };
        input.warn_all(warnings);
        Ok(report::summary(totals))
    }

    fn inspect(&self, input: &mut Input, _preview: Option<&mut dyn Write>) -> Result<Report> {
        let (report, warnings) = {
            let (mut blocks, mut listing) = (blocks(input)?, Listing::default());
            for block in &mut blocks {
                listing.add(&block?);
            }
            (
                listing.finish(blocks.version(), blocks.encoder()),
                blocks.warnings(),
            )
        };
        input.warn_all(warnings);
        Ok(report)
    }

    fn diff(&self, a: &mut Input, b: &mut Input, comparing: &DiffOptions) -> Result<Vec<String>> {
        compare::diff(a, b, comparing.tolerance)
    }
}

struct Counted<W> {
    out: W,
    len: u64,
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect(|&len| self.len += len as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
