//! The CIF family: mmCIF text and BinaryCIF.

mod report;

use std::io::Write;

use binarycif::{Category, File, Gzip};
use deltapack_core::message::counted;

use crate::error::Result;
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;

/// The differences that `diff` lists.
const MAX_DIFFERENCES: usize = 20;

pub(crate) struct Cif;

impl Codec for Cif {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let Target { out, to } = target;
        let bytes = input.bytes()?;
        let file = decode(&bytes, input)?;
        let mut options = binarycif::WriteOptions::default();
        options.format = library_format(to.format);
        options.gzip = if to.gzip { Gzip::Later } else { Gzip::No };
        options.numbers = writing.cif.numbers.unwrap_or_default();
        binarycif::write(&file, out, &options)?;
        if to.format == Format::Cif {
            warn_of_empty_categories(&file, input);
        }
        Ok(())
    }

    fn check(&self, input: &mut Input) -> Result<String> {
        let bytes = input.bytes()?;
        let file = decode(&bytes, input)?;
        file.check()?;
        Ok(report::summary(&file))
    }

    fn inspect(&self, input: &mut Input, _preview: Option<&mut dyn Write>) -> Result<Report> {
        let bytes = input.bytes()?;
        Ok(report::describe(&decode(&bytes, input)?))
    }

    fn diff(&self, a: &mut Input, b: &mut Input, comparing: &DiffOptions) -> Result<Vec<String>> {
        let read = |input: &mut Input| -> Result<File<'static>> {
            let bytes = input.bytes()?;
            let file = decode(&bytes, input)?;
            // A column that does not decode is then reported with its file's name.
            file.check()?;
            Ok(file.try_into_owned()?)
        };
        let (first, second) = (a.with(read)?, b.with(read)?);
        let mut options = binarycif::DiffOptions::default();
        options.tolerance = comparing.tolerance;
        let differences = binarycif::diff(&first, &second, &options)?;
        let (listed, rest) = differences.split_at(differences.len().min(MAX_DIFFERENCES));
        let mut lines: Vec<_> = listed.iter().map(ToString::to_string).collect();
        if !rest.is_empty() {
            lines.push(format!("and {}", counted(rest.len(), "more difference")));
        }
        Ok(lines)
    }
}

fn library_format(format: Format) -> binarycif::Format {
    match format {
        Format::Bcif => binarycif::Format::Binary,
        _ => binarycif::Format::Text,
    }
}

fn decode<'a>(bytes: &'a [u8], input: &mut Input) -> Result<File<'a>> {
    let mut options = binarycif::ReadOptions::default();
    options.format = Some(library_format(input.format));
    options.limits.max_memory = Some(input.memory_left());
    options.limits.max_depth = input
        .options
        .limits
        .max_depth
        .unwrap_or(options.limits.max_depth);
    let file = binarycif::decode_with(bytes, &options)?;
    for warning in file.warnings() {
        input.warn(warning);
    }
    Ok(file)
}

fn warn_of_empty_categories(file: &File<'_>, input: &mut Input) {
    let empty = report::categories(file)
        .filter(|category| category.row_count() == 0 && !category.columns().is_empty());
    let names: Vec<_> = empty.map(Category::name).collect();
    if !names.is_empty() {
        let names = names.join(", ");
        input.warn(format_args!(
            "text cannot hold a category without rows, so it leaves out {names}"
        ));
    }
}
