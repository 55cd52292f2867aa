//! The `deltapack` binary: arguments, files and the terminal around the four format crates.

mod args;
mod commands;
mod family;
mod files;
mod format;
mod rdp;
mod terminal;

use std::process::ExitCode;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};

/// How a command ended, as its exit status.
#[derive(Clone, Copy)]
enum Status {
    Success = 0,
    Different = 1,
    Failure = 2,
}

fn main() -> ExitCode {
    let status = run(Cli::parse()).unwrap_or_else(|error| {
        terminal::error(&error);
        Status::Failure
    });
    ExitCode::from(status as u8)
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
