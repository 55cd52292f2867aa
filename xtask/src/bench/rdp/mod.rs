//! RDP against plain loops, inside this process.

mod field;
mod plain_walker;
mod updates;

use anyhow::Result;

use super::{Bench, Report};

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    field::run(bench, report)?;
    updates::run(bench, report)
}
