//! The command line and its help text.

mod flags;
mod rdp;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use deltapack_convert::options::{Settings, Task};
pub(crate) use rdp::Rdp;

/// The whole command line: what is declared here, and the table's options.
pub(crate) fn command() -> clap::Command {
    Cli::command().mut_subcommands(|command| match flags::task_of(command.get_name()) {
        Some(task) => command.args(task.options().map(flags::flag)),
        None => command,
    })
}

/// Ends the process if `args` are wrong, or ask for help.
pub(crate) fn parse(args: impl IntoIterator<Item = OsString>) -> Result<(Command, Settings)> {
    let matches = command().get_matches_from(args);
    let with_task = |(name, given)| Some((flags::task_of(name)?, given));
    let settings = match matches.subcommand().and_then(with_task) {
        Some((task, given)) => flags::settings(task, given)?,
        None => Settings::new(Task::Read),
    };
    Ok((Cli::from_arg_matches(&matches)?.command, settings))
}

/// Converts, checks, inspects and compares BinaryCIF, binary X3D, FLVC voxels and RDP points.
#[derive(Parser)]
#[command(
    name = "deltapack",
    bin_name = "deltapack",
    version,
    after_help = "\
Formats:
  CIF     cif (or mmcif), bcif, star, nef, str, dic
  X3D     x3d, x3db (any Fast Infoset is read); glb is only written
  voxels  flvc, vl32, vox, qef, ply, csv, npy; read only: qb, binvox, cub

Input in gzip or zstd is always read, and an output name that ends in .gz or .x3dz is gzipped.
A file named - is standard input or output.
Exit status: 0 success, 1 diff found a difference, 2 error.

Example:
  deltapack convert 1aki.cif.gz 1aki.bcif"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Convert a file, or many into a folder; lossless unless asked, but for the rounding of X3D's single-precision fields
    #[command(
        override_usage = "deltapack convert [OPTIONS] <IN> <OUT>\n       \
            deltapack convert [OPTIONS] --to <FORMAT> --out-dir <DIR> <IN>...",
        after_help = "\
Examples:
  deltapack convert scene.x3db scene.x3d
  deltapack convert paraview.x3db scene.glb
  deltapack convert --to bcif.gz --out-dir packed mmcif/
  deltapack convert --to bcif.gz --out-dir packed --skip-existing proteome.tar
  cat model.vox | deltapack convert --to flvc - - > model.flvc"
    )]
    Convert(Convert),
    /// Decode every value and write nothing
    #[command(after_help = "Example:\n  deltapack check *.bcif")]
    Check(Check),
    /// Show a file's structure, its encodings, and where the bytes go
    #[command(after_help = "\
Examples:
  deltapack inspect 1aki.bcif --json
  deltapack inspect model.flvc --preview model.png")]
    Inspect(Inspect),
    /// Tell whether two files of one family have the same content
    #[command(after_help = "Example:\n  deltapack diff 1aki.cif 1aki.bcif")]
    Diff(Diff),
    /// Decode and encode RDP's delta-encoded points and the orders that carry them
    #[command(
        subcommand,
        after_help = "Example:\n  deltapack rdp decode --count 3 --base=234,326 8809260977"
    )]
    Rdp(Rdp),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(deltapack completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub(crate) fn has_many_files(&self) -> bool {
        match self {
            Self::Convert(args) => args.out_dir.is_some(),
            Self::Check(args) => args.files.len() > 1,
            _ => false,
        }
    }
}

#[derive(Args)]
pub(crate) struct Convert {
    /// The input and the output; with --out-dir, any number of files, folders and tar archives
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Convert every input into this folder; a bad one does not stop the rest
    #[arg(long, value_name = "DIR", requires = "to")]
    pub(crate) out_dir: Option<PathBuf>,
    /// Leave alone the inputs whose output is in --out-dir already, to go on with a stopped batch
    #[arg(long, requires = "out_dir")]
    pub(crate) skip_existing: bool,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The files to check; a bad one does not stop the rest
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Inspect {
    /// The file to inspect
    pub(crate) file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Voxels: draw the model in isometric view
    #[arg(long, value_name = "OUT.png")]
    pub(crate) preview: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Diff {
    /// The first file
    pub(crate) a: PathBuf,
    /// The second file
    pub(crate) b: PathBuf,
}
