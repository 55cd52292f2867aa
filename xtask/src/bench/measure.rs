//! The time and peak memory of a whole process.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::workspace;

#[derive(Clone, Copy, Default)]
pub(super) struct Measurement {
    pub(super) seconds: f64,
    /// Peak resident memory in bytes, if it is known.
    pub(super) peak_memory: Option<u64>,
    /// The size of the file written, if there is one.
    pub(super) output_size: Option<u64>,
}

impl Measurement {
    /// A time that a peer took itself, inside its process.
    pub(super) fn in_process(seconds: f64) -> Self {
        Self {
            seconds,
            ..Self::default()
        }
    }
}

/// The least time and the most memory of `runs` runs. Each starts without its `output`.
pub(super) fn fastest(command: &Command, output: Option<&Path>, runs: u32) -> Result<Measurement> {
    // A child's peak memory starts from its parent's, so a small, new process is the parent.
    let mut launcher = Command::new(env::current_exe()?);
    launcher
        .args(["measure", "--"])
        .arg(command.get_program())
        .args(command.get_args());
    let mut best = Measurement::in_process(f64::INFINITY);
    for _ in 0..runs {
        match output {
            Some(folder) if folder.is_dir() => fs::remove_dir_all(folder)?,
            Some(file) if file.exists() => fs::remove_file(file)?,
            _ => {}
        }
        let (seconds, memory): (f64, Option<u64>) =
            serde_json::from_str(&workspace::output(&mut launcher)?)?;
        best.seconds = best.seconds.min(seconds);
        best.peak_memory = best.peak_memory.max(memory);
    }
    best.output_size = output.map(size).transpose()?;
    Ok(best)
}

/// That of a file, or of all files in a folder.
fn size(path: &Path) -> Result<u64> {
    match path.is_dir() {
        true => workspace::files_below(path)?
            .iter()
            .map(|file| size(file))
            .sum(),
        false => Ok(fs::metadata(path)?.len()),
    }
}

/// Runs `command`, and prints its seconds and peak memory as JSON.
pub(crate) fn launch(command: &[OsString]) -> Result<()> {
    let (program, args) = command.split_first().context("no program to run")?;
    let start = Instant::now();
    workspace::run(Command::new(program).args(args).stdout(Stdio::null()))?;
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "{}",
        serde_json::json!([seconds, peak_memory_of_children()])
    );
    Ok(())
}

#[cfg(unix)]
fn peak_memory_of_children() -> Option<u64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Some(getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() as u64 * unit)
}

#[cfg(not(unix))]
fn peak_memory_of_children() -> Option<u64> {
    None
}
