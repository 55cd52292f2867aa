//! Errors and messages in Python's terms.

use deltapack_convert::options::FlagValue;
use deltapack_convert::{Advice, Message, Outcome};
use deltapack_files::Error;
use pyo3::prelude::*;

fn as_keyword(advice: Advice) -> String {
    let keyword = match advice.option {
        "out-dir" => return "convert_many".into(),
        "from" => "from_".into(),
        name => name.replace('-', "_"),
    };
    match advice.value {
        FlagValue::None => format!("`{keyword}`"),
        FlagValue::On => format!("{keyword}=True"),
        FlagValue::Word(word) => format!("{keyword}={word:?}"),
        FlagValue::Any => format!("{keyword}=X"),
    }
}

pub(crate) fn in_keywords(messages: &[Message]) -> Vec<String> {
    Vec::from_iter(messages.iter().map(|it| it.wording().spell(as_keyword)))
}

/// A result, its warnings and its notes.
pub(crate) type Remarked<T> = (T, Vec<String>, Vec<String>);

pub(crate) fn remarked<T>(outcome: Outcome<T>) -> Remarked<T> {
    let (warnings, notes) = (in_keywords(&outcome.warnings), in_keywords(&outcome.notes));
    (outcome.value, warnings, notes)
}

/// An `OSError` if a file failed, and otherwise a `deltapack.Error`.
pub(crate) fn raise(py: Python<'_>, error: impl Into<Error>) -> PyErr {
    let error = error.into();
    raise_as(py, error.wording().spell(as_keyword), &error)
}

/// The same with another message.
pub(crate) fn raise_as(py: Python<'_>, message: String, error: &Error) -> PyErr {
    exception(py, message, error).map_or_else(|failure| failure, PyErr::from_value)
}

/// The same for the error of a format crate.
pub(crate) fn raise_codec(py: Python<'_>, error: impl Into<deltapack_convert::Error>) -> PyErr {
    raise(py, error.into())
}

fn exception<'py>(py: Python<'py>, message: String, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let module = py.import("deltapack._errors")?;
    if let Some(failure) = error.io_error() {
        let number = failure.raw_os_error().filter(|_| cfg!(unix));
        let (kind, cause) = (format!("{:?}", failure.kind()), failure.to_string());
        return module.call_method1("os_error", (number, kind, cause, error.file()));
    }
    let mut facts = (error.content()).map_or_else(Default::default, |it| it.facts(as_keyword));
    facts["message"] = message.into();
    facts["kind"] = error.kind().name().into();
    facts["file"] = error.file().into();
    facts["cause"] = error.cause().spell(as_keyword).into();
    let facts = (py.import("json")?).call_method1("loads", (facts.to_string(),))?;
    module.call_method("Error", (), Some(facts.cast()?))
}
