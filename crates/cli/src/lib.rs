//! The `deltapack` command: arguments, files and the terminal around `deltapack-convert`.
//!
//! It is a library only so that the Python package can share it. No item is a stable API; programs
//! should depend on `deltapack-convert`.
#![doc(hidden)]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;
mod args;
pub mod commands;
pub mod files;
mod process;
pub mod rdp;
#[cfg(unix)]
mod signals;
mod status;
mod terminal;

use std::ffi::OsString;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use status::Status;

/// Runs the command, and returns its exit status. It takes over the process: its signals, its
/// threads and its terminal. `args` start with the program's name.
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    process::take_over();
    let status = run(Cli::parse_from(args)).unwrap_or_else(|error| {
        terminal::error(&error);
        Status::Failure
    });
    status as u8
}

fn run(cli: Cli) -> Result<Status> {
    if let Some(reading) = cli.command.reading() {
        rayon::ThreadPoolBuilder::new()
            .num_threads(reading.threads.map_or(0, |threads| threads.get().into()))
            .build_global()
            .context("cannot start the threads; ask for fewer with --threads")?;
    }
    match cli.command {
        Command::Convert(args) => commands::convert(&args),
        Command::Check(args) => commands::check(&args),
        Command::Inspect(args) => commands::inspect(&args),
        Command::Diff(args) => commands::diff(&args),
        Command::Rdp(command) => rdp::run(&command),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "deltapack", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))?;
            Ok(Status::Success)
        }
    }
}
