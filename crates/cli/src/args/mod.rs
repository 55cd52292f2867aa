//! The command line and its help text.

mod cif;
mod rdp;
mod values;
mod voxel;
mod x3d;

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};
use deltapack_convert::{FileType, Limits, ReadOptions, WriteOptions};
pub(crate) use rdp::Rdp;

/// Converts, checks, inspects and compares BinaryCIF, binary X3D, FLVC voxels and RDP points.
#[derive(Parser)]
#[command(
    name = "deltapack",
    bin_name = "deltapack",
    version,
    after_help = "\
Formats:
  CIF     cif (or mmcif), bcif
  X3D     x3d, x3db (any Fast Infoset is read)
  voxels  flvc, vl32, vox, qef, ply, csv; read only: qb, binvox, cub, npy

Input in gzip or zstd is always read, and an output name that ends in .gz or .x3dz is gzipped.
A file named - is standard input or output.
Exit status: 0 success, 1 diff found a difference, 2 error.

Example:
  deltapack convert 1aki.cif.gz 1aki.bcif"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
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
    pub(crate) fn reading(&self) -> Option<&Reading> {
        match self {
            Self::Convert(Convert { reading, .. })
            | Self::Check(Check { reading, .. })
            | Self::Inspect(Inspect { reading, .. })
            | Self::Diff(Diff { reading, .. }) => Some(reading),
            Self::Rdp(_) | Self::Completions { .. } => None,
        }
    }
}

#[derive(Args)]
pub(crate) struct Convert {
    /// The input and the output; with --out-dir, any number of files, folders and tar archives
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// The output's format, such as bcif or bcif.gz [default: by its extension]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: Option<FileType>,
    /// Convert every input into this folder; a bad one does not stop the rest
    #[arg(long, value_name = "DIR", requires = "to")]
    pub(crate) out_dir: Option<PathBuf>,
    /// Leave alone the inputs whose output is in --out-dir already, to go on with a stopped batch
    #[arg(long, requires = "out_dir")]
    pub(crate) skip_existing: bool,
    #[command(flatten)]
    pub(crate) writing: Writing,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The files to check; a bad one does not stop the rest
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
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
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Diff {
    /// The first file
    pub(crate) a: PathBuf,
    /// The second file
    pub(crate) b: PathBuf,
    /// Take numbers that differ by at most X as equal
    #[arg(long, value_name = "X", default_value = "0", value_parser = values::tolerance)]
    pub(crate) tolerance: f64,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

// What every command that reads files takes.
#[derive(Args)]
pub(crate) struct Reading {
    /// The input's format [default: by its content, then its extension]
    #[arg(long, value_name = "FORMAT")]
    from: Option<FileType>,
    /// Threads to use; the output is the same for any number [default: all cores]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroU16>,
    #[command(flatten)]
    cif: cif::Reading,
    #[command(flatten)]
    voxels: voxel::Reading,
    /// What one file may expand into, such as 512M or 8G [default: 2G, or 8 × its size]
    #[arg(long, value_name = "SIZE", value_parser = values::size, help_heading = "Limits")]
    max_memory: Option<u64>,
    /// Voxels in one file [default: 4294967296]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_voxels: Option<u64>,
    /// Nesting of elements [default: 4096] or of MessagePack values
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_depth: Option<usize>,
}

impl Reading {
    pub(crate) fn options(&self) -> ReadOptions {
        let limits = Limits::default()
            .with_max_memory(self.max_memory)
            .with_max_voxels(self.max_voxels)
            .with_max_depth(self.max_depth);
        ReadOptions::default()
            .with_format(self.from)
            .with_limits(limits)
            .with_cif(self.cif.options())
            .with_voxels(self.voxels.options())
    }
}

// How `convert` writes.
#[derive(Args)]
pub(crate) struct Writing {
    /// Deflate effort, from 0 (none) to 9 (most)
    #[arg(long, value_name = "0-9", value_parser = value_parser!(u8).range(0..=9))]
    level: Option<u8>,
    #[command(flatten)]
    cif: cif::Writing,
    #[command(flatten)]
    x3d: x3d::Writing,
    #[command(flatten)]
    voxels: voxel::Writing,
}

impl Writing {
    pub(crate) fn options(&self) -> WriteOptions {
        WriteOptions::default()
            .with_level(self.level)
            .with_cif(self.cif.options())
            .with_x3d(self.x3d.options())
            .with_voxels(self.voxels.options())
    }
}
