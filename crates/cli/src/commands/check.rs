//! `deltapack check`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::workers;
use crate::files::Input;
use crate::terminal::{self, progress};
use crate::{Status, args};

pub(crate) fn check(args: &args::Check) -> Result<Status> {
    let check_one = |path: &PathBuf| -> Result<String> {
        let mut input = Input::open(path, &args.reading)?;
        let summary = input
            .format
            .family()
            .check(&mut input)
            .context(input.name.clone())?;
        Ok(format!("{}: ok, {}, {summary}", input.name, input.format))
    };
    let mut status = Status::Success;
    progress::during(&args.files, || {
        workers::for_each(&args.files, check_one, |_, result| match result {
            Ok(line) => terminal::print_lines([line]),
            Err(error) => {
                terminal::error(&error);
                status = Status::Failure;
                Ok(())
            }
        })
    })?;
    Ok(status)
}
