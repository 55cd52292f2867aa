//! The commands that work on files of any family.

use std::ffi::OsString;
use std::path::PathBuf;

use deltapack_convert::inspect_with_preview;
use deltapack_convert::options::Task;
use deltapack_files::{Batch, Conversion, Fate, Remark};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::{Call, Options, Place};
use crate::errors::{self, Remarked, remarked};
use crate::files::{File, Sink};

#[pyfunction]
pub(crate) fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| deltapack::main(args))
}

/// Returns the sizes of both.
#[pyfunction]
pub(crate) fn convert(
    py: Python<'_>,
    source: File,
    target: Sink,
    options: Options,
) -> PyResult<Remarked<(Option<u64>, u64)>> {
    let call = Call::new(py, Task::Convert, options)?;
    call.run(py, Place::Aside, || {
        let (input, settings) = (source.open(&call)?, &call.settings);
        let read = input.size();
        let (outcome, written) = target.write_as_target(&call, |target| {
            deltapack_convert::convert(input, target, &settings.writing)
        })?;
        let ((), warnings, notes) = remarked(outcome);
        Ok(((read, written), warnings, notes))
    })
}

/// The outputs that were written, those that were there already, and the failures.
type Fates = (Vec<OsString>, Vec<OsString>, Vec<(OsString, PyErr)>);

#[pyfunction]
pub(crate) fn convert_many(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    out_dir: PathBuf,
    skip_existing: bool,
    options: Options,
) -> PyResult<Remarked<Fates>> {
    let call = Call::new(py, Task::Convert, options)?;
    let to =
        (call.settings.to).ok_or_else(|| PyValueError::new_err("`to` must name the format"))?;
    let (mut warnings, mut notes) = (Vec::new(), Vec::new());
    let remark = |remark: Remark<'_>| match remark {
        Remark::Converted(outcome) => {
            warnings.extend(errors::in_keywords(&outcome.warnings));
            notes.extend(errors::in_keywords(&outcome.notes));
        }
        Remark::Warning(name, text) => warnings.push(format!("{}: {text}", name.display())),
        Remark::Failed(_) | Remark::Forgiven(_) => {}
    };
    let fates = call.run(py, Place::Aside, || {
        let settings = call.settings.clone();
        let conversion = Conversion::new(to, settings.reading, settings.writing)?;
        Batch::plan(&paths, &out_dir, &conversion)?.run(skip_existing, remark)
    })?;
    let (mut written, mut existing, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    for fate in fates {
        match fate {
            Fate::Converted { output, .. } => written.push(output.into()),
            Fate::Existing(output) => existing.push(output.into()),
            Fate::Skipped | Fate::Link => {}
            Fate::Failed(name, error) => failed.push((name.into(), errors::raise(py, error))),
        }
    }
    Ok(((written, existing, failed), warnings, notes))
}

#[pyfunction]
pub(crate) fn check(py: Python<'_>, source: File, options: Options) -> PyResult<Remarked<String>> {
    let call = Call::new(py, Task::Read, options)?;
    call.run(py, Place::Aside, || {
        Ok(remarked(deltapack_convert::check(source.open(&call)?)?))
    })
}

/// Returns JSON.
#[pyfunction]
pub(crate) fn inspect(
    py: Python<'_>,
    source: File,
    preview: Option<Sink>,
    options: Options,
) -> PyResult<Remarked<String>> {
    let call = Call::new(py, Task::Read, options)?;
    call.run(py, Place::Aside, || {
        let input = source.open(&call)?;
        let (report, warnings, notes) = remarked(match preview {
            Some(file) => (file.write(&call, |out, _| Ok(inspect_with_preview(input, out)?))?).0,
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
    call.run(py, Place::Aside, || {
        let (a, b) = (a.open(&call)?, b.open(&call)?);
        let outcome = deltapack_convert::diff(a, b, &call.settings.comparing)?;
        Ok(remarked(outcome))
    })
}
