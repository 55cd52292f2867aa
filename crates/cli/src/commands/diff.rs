//! `deltapack diff`.

use anyhow::{Result, ensure};
use deltapack_convert::options::Settings;
use deltapack_files::{is_standard, open};

use crate::args;
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn diff(args: &args::Diff, settings: &Settings) -> Result<Status> {
    ensure!(
        !(is_standard(&args.a) && is_standard(&args.b)),
        "only one of the two files can be standard input"
    );
    let (a, b) = (
        open(&args.a, &settings.reading)?,
        open(&args.b, &settings.reading)?,
    );
    let compare = || deltapack_convert::diff(a, b, &settings.comparing);
    let differences = terminal::remark(progress::during(&[&args.a, &args.b], compare)?);
    terminal::print_lines(&differences)?;
    Ok(if differences.is_empty() {
        Status::Success
    } else {
        Status::Different
    })
}
