//! `cargo xtask`: verification, snapshots, benchmarks and releases of the workspace.

mod bench;
mod corpus;
mod dist;
mod options;
mod peers;
mod readers;
mod snapshots;
mod table;
mod verify;
mod wasm;
mod workspace;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Verification, snapshots, benchmarks and releases of the workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every test, with a row for each example of the specs
    Verify {
        /// Then check every file of this corpus
        #[arg(long, value_name = "DIR")]
        corpus: Option<PathBuf>,
    },
    /// Check every file of a corpus, without running the tests
    Corpus {
        /// The corpus
        dir: PathBuf,
        /// Only this format
        format: Option<workspace::Format>,
    },
    /// Regenerate the snapshots, and leave them pending for `cargo insta review`
    Snapshots {
        /// Accept them without review
        #[arg(long)]
        accept: bool,
    },
    /// Write the Python and TypeScript types of the options anew, from their table
    Options,
    /// Build the JavaScript package and the page
    Wasm(wasm::Toolchain),
    /// Build what a release ships into target/dist, and try each file outside the checkout
    Dist {
        /// Only these
        parts: Vec<dist::Part>,
    },
    /// Measure deltapack beside its peers
    Bench(bench::Args),
    /// Have other programs open the files that we write
    Readers {
        /// Only this format
        format: Option<workspace::Format>,
        /// The corpus whose files are converted
        #[arg(long, value_name = "DIR")]
        corpus: PathBuf,
        #[command(flatten)]
        peers: peers::Peers,
    },
    /// Run a program and print its time and peak memory
    #[command(hide = true)]
    Measure {
        #[arg(required = true, last = true)]
        command: Vec<std::ffi::OsString>,
    },
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Verify { corpus } => verify::run(corpus.as_deref()),
        Task::Corpus { dir, format } => corpus::run(&dir, format),
        Task::Snapshots { accept } => snapshots::regenerate(accept),
        Task::Options => options::write(),
        Task::Wasm(toolchain) => wasm::run(&toolchain),
        Task::Dist { parts } => dist::run(&parts),
        Task::Bench(args) => bench::run(&args),
        Task::Readers {
            format,
            corpus,
            peers,
        } => readers::run(&corpus, format, &peers),
        Task::Measure { command } => bench::launch(&command),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
