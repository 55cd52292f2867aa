//! Peers that time themselves.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::bench::{Bench, Measurement};
use crate::workspace;

/// Runs a script whose last line is its own time.
pub(super) fn time_peer(
    bench: &Bench,
    mut command: Command,
    files: &[&Path],
) -> Result<Measurement> {
    let output = workspace::output(command.arg(bench.args.runs.to_string()).args(files))?;
    let seconds = output.lines().last().context("the peer printed no time")?;
    Ok(Measurement::in_process(seconds.parse()?))
}
