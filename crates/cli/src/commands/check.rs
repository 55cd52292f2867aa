//! `deltapack check`.

use std::path::PathBuf;

use anyhow::Result;

use super::memory::Pool;
use super::workers;
use crate::status::Status;
use crate::terminal::{self, progress};
use crate::{args, files};

pub(crate) fn check(args: &args::Check) -> Result<Status> {
    let options = args.reading.options();
    let workers = workers::count(args.files.len());
    let pool = Pool::new(workers, &options);
    let check_one = |path: &PathBuf| {
        let part = pool.reserve(path, files::len(path));
        part.run(&options, |options| {
            let input = files::open(path, options)?;
            let verdict = format!("{}: ok, {}", input.name(), input.format());
            Ok((verdict, deltapack_convert::check(input)?))
        })
    };
    let mut status = Status::Success;
    progress::during(&args.files, || {
        workers::for_each(
            workers,
            args.files.iter(),
            check_one,
            |result| match result {
                Ok((verdict, outcome)) => {
                    terminal::print_lines([format!("{verdict}, {}", terminal::remark(outcome))])
                }
                Err(error) => {
                    terminal::error(&error);
                    status = Status::Failure;
                    Ok(())
                }
            },
        )
    })?;
    Ok(status)
}
