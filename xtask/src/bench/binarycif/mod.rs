//! BinaryCIF beside its peers: whole archives, single entries, and sizes.

mod archive;
mod dictionary;
mod entry;

use anyhow::Result;

use super::{Bench, Report};

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    archive::run(bench, report)?;
    entry::run(bench, report)
}
