//! `deltapack inspect`.

use anyhow::Result;
use deltapack_convert::options::Settings;
use deltapack_files::{Output, is_standard_output, open};

use crate::args;
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn inspect(args: &args::Inspect, settings: &Settings) -> Result<Status> {
    let input = open(&args.file, &settings.reading)?;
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
