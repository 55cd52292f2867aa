//! Errors and messages in Python's terms.

use std::fmt::Display;
use std::io;

use deltapack_convert::options::{FlagValue, respell_flags};
use deltapack_convert::{Error, ErrorKind, Outcome, Place};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// `message`, with keywords in the place of flags.
pub(crate) fn in_keywords(message: impl Display) -> String {
    let message = message
        .to_string()
        .replace("with --out-dir", "with convert_many");
    respell_flags(&message, |name, value| {
        let keyword = if name == "from" {
            "from_".into()
        } else {
            name.replace('-', "_")
        };
        match value {
            FlagValue::None => format!("`{keyword}`"),
            FlagValue::On => format!("{keyword}=True"),
            FlagValue::Word(word) => format!("{keyword}={word:?}"),
            FlagValue::Any => format!("{keyword}=X"),
        }
    })
}

/// A result, its warnings and its notes.
pub(crate) type Remarked<T> = (T, Vec<String>, Vec<String>);

pub(crate) fn remarked<T>(outcome: Outcome<T>) -> Remarked<T> {
    let [warnings, notes] =
        [outcome.warnings, outcome.notes].map(|all| all.iter().map(in_keywords).collect());
    (outcome.value, warnings, notes)
}

/// An `OSError` if a file failed, and otherwise a `deltapack.Error`.
pub(crate) fn raise(py: Python<'_>, error: impl Into<anyhow::Error>) -> PyErr {
    match exception(py, &error.into()) {
        Ok(exception) => PyErr::from_value(exception),
        Err(failure) => failure,
    }
}

/// The same for the error of a format crate.
pub(crate) fn raise_codec(py: Python<'_>, error: impl Into<Error>) -> PyErr {
    raise(py, error.into())
}

pub(crate) fn exception<'py>(
    py: Python<'py>,
    error: &anyhow::Error,
) -> PyResult<Bound<'py, PyAny>> {
    let module = py.import("deltapack._errors")?;
    let ours = error.downcast_ref::<Error>();
    // The command's own errors have the file's name as their context.
    let outer = (error.chain().count() > 1).then(|| error.to_string());
    let file = ours.and_then(Error::file).map(String::from).or(outer);
    if let Some(failure) = ours.map_or_else(|| error.downcast_ref::<io::Error>(), Error::io_error) {
        let number = failure.raw_os_error().filter(|_| cfg!(unix));
        let facts = (
            number,
            format!("{:?}", failure.kind()),
            failure.to_string(),
            file,
        );
        return module.call_method1("os_error", facts);
    }
    let facts = PyDict::new(py);
    let place = if let Some(error) = ours {
        facts.set_item("kind", error.kind().name())?;
        facts.set_item("context", error.context())?;
        facts.set_item("cause", in_keywords(error.cause()))?;
        error.place()
    } else if let Some(error) = error.downcast_ref::<rdp_delta_pts::Error>() {
        facts.set_item("kind", crate::rdp::kind(error).name())?;
        facts.set_item("context", error.context())?;
        facts.set_item("cause", error.kind().to_string())?;
        error.offset().map(|offset| Place::Byte(offset as u64))
    } else {
        facts.set_item("kind", ErrorKind::Usage.name())?;
        facts.set_item("cause", error.root_cause().to_string())?;
        None
    };
    facts.set_item("file", file)?;
    facts.set_item("place", place.map(|place| place.to_string()))?;
    match place {
        Some(Place::Byte(offset)) => facts.set_item("offset", offset)?,
        Some(Place::Line { line, column }) => {
            facts.set_item("line", line)?;
            facts.set_item("column", column)?;
        }
        _ => {}
    }
    module.call_method("Error", (in_keywords(format!("{error:#}")),), Some(&facts))
}
