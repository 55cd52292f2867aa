//! `deltapack diff`.

use anyhow::{Result, ensure};

use crate::files::{Input, is_standard};
use crate::terminal::{self, progress};
use crate::{Status, args};

pub(crate) fn diff(args: &args::Diff) -> Result<Status> {
    ensure!(
        !(is_standard(&args.a) && is_standard(&args.b)),
        "only one of the two files can be standard input"
    );
    let mut a = Input::open(&args.a, &args.reading)?;
    let mut b = Input::open(&args.b, &args.reading)?;
    ensure!(
        a.format.same_family(b.format),
        "{} is {} and {} is {}: the two cannot be compared",
        a.name,
        a.format,
        b.name,
        b.format
    );
    let differences = progress::during(&[&args.a, &args.b], || {
        a.format.family().diff(&mut a, &mut b, args.tolerance)
    })?;
    terminal::print_lines(&differences)?;
    Ok(if differences.is_empty() {
        Status::Success
    } else {
        Status::Different
    })
}
