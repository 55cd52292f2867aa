//! `cargo xtask bench`: ours beside the peers, in one run.

mod binarycif;
mod flvc;
mod grid;
mod measure;
mod peer;
mod python;
mod rdp;
mod report;
mod scan;
mod wasm;
mod x3d;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;
use measure::Measurement;
pub(crate) use measure::launch;
use report::Report;

use crate::peers::Peers;
use crate::wasm::Toolchain;
use crate::workspace;

/// A format, or a package for another language.
#[derive(Clone, Copy, Debug, ValueEnum)]
enum Subject {
    Binarycif,
    Flvc,
    X3d,
    Rdp,
    Python,
    Wasm,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only this [default: the four formats]
    subject: Option<Subject>,
    /// The corpus that holds the real files to measure
    #[arg(long, value_name = "DIR", default_value = "../shared/corpus")]
    corpus: PathBuf,
    /// Runs of each program; the fastest counts
    #[arg(long, value_name = "N", default_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Leave out the largest inputs
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    toolchain: Toolchain,
    #[command(flatten)]
    peers: Peers,
}

/// What a format's benchmark works with.
struct Bench<'a> {
    args: &'a Args,
    binary: &'a Path,
    scratch: tempfile::TempDir,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    // Some codecs are timed inside this process, so it must be a release build too.
    if cfg!(debug_assertions) {
        let release = workspace::build("xtask", "release")?;
        return workspace::run(Command::new(release).args(std::env::args_os().skip(1)));
    }
    let formats = [
        Subject::Binarycif,
        Subject::Flvc,
        Subject::X3d,
        Subject::Rdp,
    ];
    let binary = workspace::build("deltapack", "release")?;
    for subject in args.subject.map_or(formats.into(), |only| vec![only]) {
        let run = match subject {
            Subject::Binarycif => binarycif::run,
            Subject::Flvc => flvc::run,
            Subject::X3d => x3d::run,
            Subject::Rdp => rdp::run,
            Subject::Python => python::run,
            Subject::Wasm => wasm::run,
        };
        let name = format!("{subject:?}").to_lowercase();
        println!("## {name}");
        let bench = Bench {
            args,
            binary: &binary,
            scratch: tempfile::tempdir()?,
        };
        let mut report = Report::default();
        let result = run(&bench, &mut report);
        report.print();
        result.context(name)?;
    }
    Ok(())
}

impl Bench<'_> {
    /// A path in a folder that is deleted after the benchmark.
    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Writes an input into that folder.
    fn save(&self, name: &str, bytes: &[u8]) -> Result<PathBuf> {
        let path = self.path(name);
        std::fs::write(&path, bytes)?;
        // Writing back would otherwise go on during the measurements.
        std::fs::File::open(&path)?.sync_all()?;
        Ok(path)
    }

    /// Our binary's `subcommand` on `files`.
    fn deltapack(&self, subcommand: &str, files: &[&Path]) -> Command {
        let mut command = Command::new(self.binary);
        command.arg(subcommand).args(files);
        command
    }

    /// Measures the whole process of `command`, which writes `output` if there is one.
    fn measure(&self, command: &Command, output: Option<&Path>) -> Result<Measurement> {
        measure::fastest(command, output, self.args.runs)
    }

    /// Measures `deltapack convert` with `flags`.
    fn convert(&self, from: &Path, to: &Path, flags: &[&str]) -> Result<Measurement> {
        self.measure(self.deltapack("convert", &[from, to]).args(flags), Some(to))
    }
}
