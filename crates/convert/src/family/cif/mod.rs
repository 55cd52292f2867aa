//! The CIF family: mmCIF text and BinaryCIF. Every command goes block by block.

mod compare;
mod open;
mod report;
mod write;

use std::io::Write;

use self::open::blocks;
pub(crate) use self::open::read_options;
use self::report::Listing;
use self::write::Written;
pub(crate) use self::write::write_with;
use crate::error::Result;
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;
use crate::wording::{Advice, Wording};

/// A small file always grows by the maps of its columns, which is not worth a warning until it
/// comes to this many bytes, or happens to this many blocks.
const NOTABLE_GROWTH: u64 = 16 << 10;
const MANY_BLOCKS: usize = 10;

pub(crate) struct Cif;

impl Codec for Cif {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let (to, mut warnings) = (target.to, Vec::new());
        let Written {
            blocks: block_count,
            len: written,
            warnings: of_target,
            note,
        } = write_with(target, writing, |writer| {
            let mut blocks = blocks(input)?;
            blocks.write_to(writer)?;
            warnings = blocks.warnings();
            Ok(())
        })?;
        input.warn_all([warnings, of_target].concat());
        note.into_iter().for_each(|note| input.note(note));
        let read = input.len_read();
        let notable = if block_count < MANY_BLOCKS {
            NOTABLE_GROWTH
        } else {
            0
        };
        if (input.format, to) == (Format::Cif, Format::Bcif.into()) && written > read + notable {
            let growth = Wording::new(format_args!(
                "the BinaryCIF is larger than the text ({written} against {read} bytes), as every \
                 column of every block describes its own encoding; .bcif.gz packs that away, and "
            ));
            input.advise(
                growth
                    .advise(Advice::of("only"), " or ")
                    .advise(Advice::of("drop"), " leaves columns out"),
            );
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
