//! The `deltapack` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(deltapack::main(std::env::args_os()))
}
