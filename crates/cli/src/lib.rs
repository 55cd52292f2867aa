//! The `deltapack` command: arguments, signals and the terminal around `deltapack-files`.
//!
//! It is a library only so that the Python package can run it. No item is a stable API; programs
//! should depend on `deltapack-convert`.
#![doc(hidden)]

mod args;
mod commands;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod process;
mod rdp;
#[cfg(unix)]
mod signals;
mod status;
mod terminal;

use std::ffi::OsString;

use anyhow::Result;
use args::Command;
use status::Status;

/// Runs the command, and returns its exit status. It takes over the process: its signals, its
/// threads and its terminal. `args` start with the program's name.
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    process::take_over();
    let status = run(args).unwrap_or_else(|error| {
        terminal::error(format_args!("{error:#}"));
        Status::Failure
    });
    status as u8
}

fn run(args: impl IntoIterator<Item = OsString>) -> Result<Status> {
    let (command, settings) = args::parse(args)?;
    if !matches!(command, Command::Rdp(_) | Command::Completions { .. }) {
        process::start_threads(settings.threads, command.has_many_files())?;
    }
    match command {
        Command::Convert(args) => commands::convert(&args, settings),
        Command::Check(args) => commands::check(&args, &settings),
        Command::Inspect(args) => commands::inspect(&args, &settings),
        Command::Diff(args) => commands::diff(&args, &settings),
        Command::Rdp(command) => rdp::run(&command),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::command(), "deltapack", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))?;
            Ok(Status::Success)
        }
    }
}
