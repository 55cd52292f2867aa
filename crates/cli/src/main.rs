//! The `deltapack` binary.

// Not in the library, which also runs inside Python.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(deltapack::main(std::env::args_os()))
}
