//! The `deltapack` binary: arguments, files and the terminal around `deltapack-convert`.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;
mod args;
mod commands;
mod files;
mod rdp;
#[cfg(unix)]
mod signals;
mod status;
mod terminal;

use std::process::ExitCode;

use anyhow::{Context, Result};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use status::Status;

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    allocator::keep_freed_memory();
    #[cfg(unix)]
    signals::survive_file_size_limit();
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
