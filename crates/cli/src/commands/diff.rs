//! `deltapack diff`.

use anyhow::{Result, ensure};
use deltapack_convert::DiffOptions;

use crate::args;
use crate::files::{self, is_standard};
use crate::status::Status;
use crate::terminal::{self, progress};

pub(crate) fn diff(args: &args::Diff) -> Result<Status> {
    ensure!(
        !(is_standard(&args.a) && is_standard(&args.b)),
        "only one of the two files can be standard input"
    );
    let reading = args.reading.options();
    let (a, b) = (
        files::open(&args.a, &reading)?,
        files::open(&args.b, &reading)?,
    );
    let options = DiffOptions::default().with_tolerance(args.tolerance);
    let compare = || deltapack_convert::diff(a, b, &options);
    let differences = terminal::remark(progress::during(&[&args.a, &args.b], compare)?);
    terminal::print_lines(&differences)?;
    Ok(if differences.is_empty() {
        Status::Success
    } else {
        Status::Different
    })
}
