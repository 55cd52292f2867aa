//! `deltapack check`.

use anyhow::Result;
use deltapack_convert::options::Settings;
use deltapack_files::Checked;

use crate::args;
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn check(args: &args::Check, settings: &Settings) -> Result<Status> {
    let mut status = Status::Success;
    let report = |result| match result {
        Ok(Checked {
            name,
            format,
            outcome,
        }) => terminal::print_lines([format!(
            "{name}: ok, {format}, {}",
            terminal::remark(outcome)
        )]),
        Err(error) => {
            terminal::error(error);
            status = Status::Failure;
            Ok(())
        }
    };
    progress::during(&args.files, || {
        deltapack_files::check_each(&args.files, &settings.reading, report)
    })?;
    Ok(status)
}
