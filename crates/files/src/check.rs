//! Checking many files at once.

use std::path::PathBuf;

use deltapack_convert::{Format, Outcome, ReadOptions};

use crate::error::{Error, Result};
use crate::input::{open, plain_len};
use crate::memory::Pool;
use crate::workers;

/// A file whose every value was decoded.
#[derive(Debug)]
pub struct Checked {
    /// What messages call it.
    pub name: String,
    /// Its format.
    pub format: Format,
    /// Its content in a few words, and the warnings.
    pub outcome: Outcome<String>,
}

/// Checks the files in parallel, and reports each in order. A bad one does not stop the rest.
pub fn check_each<E: From<Error>>(
    paths: &[PathBuf],
    options: &ReadOptions,
    report: impl FnMut(Result<Checked>) -> Result<(), E>,
) -> Result<(), E> {
    let workers = workers::count(paths.len());
    let pool = Pool::new(workers, options);
    let check = |path: &PathBuf| {
        pool.reserve(path, plain_len(path)).run(options, |options| {
            let input = open(path, options)?;
            Ok(Checked {
                name: input.name().to_owned(),
                format: input.format(),
                outcome: deltapack_convert::check(input)?,
            })
        })
    };
    workers::for_each(workers, workers::FAR_AHEAD, paths.iter(), check, report)
}
