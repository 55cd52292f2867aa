//! The commands that work on files of any family.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Context;
use deltapack::commands::{Batch, Conversion, Fate};
use deltapack_convert::options::Task;
use pyo3::prelude::*;

use crate::call::{Call, Options, Place};
use crate::errors::{self, Remarked, remarked};
use crate::files::File;

#[pyfunction]
pub(crate) fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| deltapack::main(args))
}

/// Returns the sizes of both.
#[pyfunction]
pub(crate) fn convert(
    py: Python<'_>,
    source: File,
    target: File,
    options: Options,
) -> PyResult<Remarked<(Option<u64>, u64)>> {
    let call = Call::new(py, Task::Convert, options)?;
    call.run(py, File::place(&[&source, &target]), || {
        let (input, settings) = (source.open(&call)?, &call.settings);
        let read = input.size();
        let (outcome, written) = target.write_as_target(&call, |target| {
            Ok(deltapack_convert::convert(
                input,
                target,
                &settings.writing,
            )?)
        })?;
        let ((), warnings, notes) = remarked(outcome);
        Ok(((read, written), warnings, notes))
    })
}

/// The outputs that were written, those that were there already, and the failures.
type Fates = (Vec<OsString>, Vec<OsString>, Vec<(OsString, Py<PyAny>)>);

#[pyfunction]
pub(crate) fn convert_many(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    out_dir: PathBuf,
    skip_existing: bool,
    options: Options,
) -> PyResult<Remarked<Fates>> {
    let call = Call::new(py, Task::Convert, options)?;
    let (mut written, mut existing, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    let (mut warnings, mut notes) = (Vec::new(), Vec::new());
    call.run(py, Place::Aside, || {
        let settings = call.settings.clone();
        let to = settings.to.context("`to` must name the format")?;
        let conversion = Conversion::new(to, settings.reading, settings.writing)?;
        Batch::plan(&paths, &out_dir, &conversion)?.run(skip_existing, |fate| match fate {
            Fate::Converted { output, conversion } => {
                let ((), more_warnings, more_notes) = remarked(conversion.outcome);
                written.push(output.into());
                warnings.extend(more_warnings);
                notes.extend(more_notes);
            }
            Fate::Existing { output } => existing.push(output.into()),
            Fate::Skipped => {}
            Fate::Failed { name, error } => failed.push((name, error)),
        })
    })?;
    let failure =
        |(name, error): (PathBuf, _)| Ok((name.into(), errors::exception(py, &error)?.unbind()));
    let failed = failed.into_iter().map(failure).collect::<PyResult<_>>()?;
    Ok(((written, existing, failed), warnings, notes))
}

#[pyfunction]
pub(crate) fn check(py: Python<'_>, source: File, options: Options) -> PyResult<Remarked<String>> {
    let call = Call::new(py, Task::Read, options)?;
    call.run(py, File::place(&[&source]), || {
        Ok(remarked(deltapack_convert::check(source.open(&call)?)?))
    })
}

/// Returns JSON.
#[pyfunction]
pub(crate) fn inspect(
    py: Python<'_>,
    source: File,
    preview: Option<File>,
    options: Options,
) -> PyResult<Remarked<String>> {
    let call = Call::new(py, Task::Read, options)?;
    let place = File::place(&[&source, preview.as_ref().unwrap_or(&source)]);
    call.run(py, place, || {
        let input = source.open(&call)?;
        let (report, warnings, notes) = remarked(match preview {
            Some(file) => {
                file.write(&call, |out, _| {
                    Ok(deltapack_convert::inspect_with_preview(input, out)?)
                })?
                .0
            }
            None => deltapack_convert::inspect(input)?,
        });
        Ok((report.json.to_string(), warnings, notes))
    })
}

#[pyfunction]
pub(crate) fn diff(
    py: Python<'_>,
    a: File,
    b: File,
    options: Options,
) -> PyResult<Remarked<Vec<String>>> {
    let call = Call::new(py, Task::Diff, options)?;
    call.run(py, File::place(&[&a, &b]), || {
        let (a, b) = (a.open(&call)?, b.open(&call)?);
        Ok(remarked(deltapack_convert::diff(
            a,
            b,
            &call.settings.comparing,
        )?))
    })
}
