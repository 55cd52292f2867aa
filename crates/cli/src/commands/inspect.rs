//! `deltapack inspect`.

use anyhow::Result;

use crate::args;
use crate::files::{self, Output, is_standard_output};
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn inspect(args: &args::Inspect) -> Result<Status> {
    let input = files::open(&args.file, &args.reading.options())?;
    let outcome = progress::during(&[&args.file], || match &args.preview {
        Some(path) => Output::write(path, |out| {
            Ok(deltapack_convert::inspect_with_preview(input, out)?)
        }),
        None => Ok(deltapack_convert::inspect(input)?),
    })?;
    let report = terminal::remark(outcome);
    // Standard output carries the picture or the report, not both.
    if !args.preview.as_deref().is_some_and(is_standard_output) {
        match args.json {
            true => terminal::print_json(&report.json)?,
            false => terminal::print_lines(&report.lines)?,
        }
    }
    Ok(Status::Success)
}
