//! The CIF family: mmCIF text and BinaryCIF.

mod report;

use std::error::Error;
use std::io::Write;

use anyhow::{Context, Result};
use binarycif::{Category, DiffOptions, ErrorKind, File, Gzip, Numbers, ReadOptions, WriteOptions};

use super::{Family, MAX_DEPTH, MAX_MEMORY, Report};
use crate::args::{self, Writing};
use crate::files::Input;
use crate::format::{FileType, Format};
use crate::terminal::{self, counted};

/// From this many rows, a column that is kept as text is worth a warning.
const LARGE_COLUMN: usize = 1000;
/// The differences that `diff` lists.
const MAX_DIFFERENCES: usize = 20;

pub(crate) struct Cif;

impl Family for Cif {
    fn name(&self) -> &'static str {
        "CIF"
    }

    fn sniff(&self, head: &[u8]) -> Option<Format> {
        binarycif::sniff(head).map(|format| match format {
            binarycif::Format::Binary => Format::Bcif,
            _ => Format::Cif,
        })
    }

    fn limit_flag(&self, error: &(dyn Error + 'static)) -> Option<&'static str> {
        match error.downcast_ref::<binarycif::Error>()?.kind() {
            ErrorKind::MemoryLimit { .. } => Some(MAX_MEMORY),
            ErrorKind::DepthLimit { .. } => Some(MAX_DEPTH),
            _ => None,
        }
    }

    fn convert(
        &self,
        input: &mut Input,
        to: FileType,
        writing: &Writing,
        out: &mut (dyn Write + Send),
    ) -> Result<()> {
        let bytes = input.bytes()?;
        let file = decode(&bytes, input)?;
        let mut options = WriteOptions::default();
        options.format = library_format(to.format);
        options.gzip = if to.gzip { Gzip::Later } else { Gzip::No };
        options.numbers = match writing.numbers {
            Some(args::Numbers::Value) => Numbers::Value,
            Some(args::Numbers::Exact) | None => Numbers::Exact,
        };
        binarycif::write(&file, out, &options)?;
        for warning in file.warnings() {
            terminal::warn(&input.name, warning);
        }
        match (to.format, options.numbers) {
            (Format::Cif, _) => warn_of_empty_categories(&file, &input.name),
            (_, Numbers::Exact) => warn_of_spelling(&file, &input.name),
            _ => {}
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

    fn diff(&self, a: &mut Input, b: &mut Input, tolerance: f64) -> Result<Vec<String>> {
        let read = |input: &mut Input| -> Result<File<'static>> {
            let bytes = input.bytes()?;
            let file = decode(&bytes, input)?;
            // A column that does not decode is then reported with its file's name.
            file.check()?;
            Ok(file.try_into_owned()?)
        };
        let first = read(a).with_context(|| a.name.clone())?;
        let second = read(b).with_context(|| b.name.clone())?;
        let mut options = DiffOptions::default();
        options.tolerance = tolerance;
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

fn decode<'a>(bytes: &'a [u8], input: &Input) -> Result<File<'a>> {
    let mut options = ReadOptions::default();
    options.format = Some(library_format(input.format));
    // What was inflated, or came through a pipe, has used up its part of the limit.
    let is_free = !input.gzipped && input.size.is_some();
    let used = if is_free { 0 } else { bytes.len() as u64 };
    options.limits.max_memory = input
        .limits
        .max_memory
        .map(|limit| limit.saturating_sub(used));
    options.limits.max_depth = input.limits.max_depth.unwrap_or(options.limits.max_depth);
    let file = binarycif::decode_with(bytes, &options).map_err(|error| match *error.kind() {
        ErrorKind::MemoryLimit { needed, limit } if used > 0 => {
            let (needed, limit) = (needed.saturating_add(used), limit + used);
            ErrorKind::MemoryLimit { needed, limit }.into()
        }
        _ => error,
    });
    Ok(file?)
}

fn warn_of_empty_categories(file: &File<'_>, name: &str) {
    let empty = report::categories(file)
        .filter(|category| category.row_count() == 0 && !category.columns().is_empty());
    let names: Vec<_> = empty.map(Category::name).collect();
    if !names.is_empty() {
        let names = names.join(", ");
        terminal::warn(
            name,
            format_args!("text cannot hold a category without rows, so it leaves out {names}"),
        );
    }
}

fn warn_of_spelling(file: &File<'_>, name: &str) {
    let mut tags = Vec::new();
    for category in report::categories(file).filter(|category| category.row_count() >= LARGE_COLUMN)
    {
        let spelled = category
            .columns()
            .iter()
            .filter(|column| column.is_text_by_spelling());
        tags.extend(spelled.map(|column| category.tag(column)));
    }
    if !tags.is_empty() {
        let tags = tags.join(", ");
        terminal::warn(
            name,
            format_args!(
                "spellings such as -0.000, or 1.50 beside 1.5, keep {tags} as text; \
                 --numbers value stores numbers instead"
            ),
        );
    }
}
