//! One call from Python: its options, and running its work without the GIL.

use deltapack_convert::options::{Kind, Settings, Task, Value};
use deltapack_core::parallel::Pool;
use deltapack_files::Result;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyMapping, PyString};

use crate::caller::Caller;
use crate::{errors, threads};

/// Keywords and their values. `None` leaves the default.
pub(crate) type Options<'py> = Vec<(String, Bound<'py, PyAny>)>;

pub(crate) struct Call {
    pub(crate) settings: Settings,
    pub(crate) caller: Caller,
}

/// Where work runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    /// On the calling thread: it is short, or asks its [`Caller`] often and only from that thread.
    Here,
    /// On a thread of its own, while the calling one is its [`Caller`].
    Aside,
}

impl Call {
    pub(crate) fn new(py: Python<'_>, task: Task, options: Options<'_>) -> PyResult<Self> {
        let mut settings = Settings::new(task);
        settings.writing.stop = settings.reading.stop.clone();
        for (keyword, given) in options.iter().filter(|(_, given)| !given.is_none()) {
            let Some(option) = task.option(&keyword.trim_end_matches('_').replace('_', "-")) else {
                let cause = format!("got an unexpected keyword argument '{keyword}'");
                return Err(PyTypeError::new_err(cause));
            };
            let value = match given.cast::<PyMapping>() {
                Ok(mapping) if option.kind == Kind::Decimals => pairs(mapping)?,
                _ if matches!(option.kind, Kind::Point | Kind::Region) => nested(given, 2)?,
                _ => value(given)?,
            };
            (settings.apply(option, &value)).map_err(|error| errors::raise(py, error))?;
        }
        let caller = Caller::default();
        Ok(Self { settings, caller })
    }

    pub(crate) fn pool(&self, py: Python<'_>) -> Pool {
        threads::pool(py, self.settings.threads.map(|count| count.get().into()))
    }

    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        place: Place,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<T> {
        let pool = self.pool(py);
        let result = py.detach(|| match place {
            Place::Here => pool.enter(work),
            Place::Aside => (self.caller).serve(&self.settings.reading.stop, || pool.enter(work)),
        });
        match self.caller.take_raised() {
            Some(raised) => Err(raised),
            None => result.map_err(|error| errors::raise(py, error)),
        }
    }
}

fn pairs(mapping: &Bound<'_, PyMapping>) -> PyResult<Value> {
    let pair = |item: Bound<'_, PyAny>| {
        let (name, given): (String, Bound<'_, PyAny>) = item.extract()?;
        Ok(Value::Pair(name, value(&given)?.into()))
    };
    (mapping.items()?.iter().map(pair).collect::<PyResult<_>>()).map(Value::List)
}

/// Numbers in lists that are up to `depth` deep.
fn nested(given: &Bound<'_, PyAny>, depth: u8) -> PyResult<Value> {
    match given.try_iter() {
        Ok(items) if depth > 0 && !given.is_instance_of::<PyString>() => {
            let items = items.map(|item| nested(&item?, depth - 1));
            items.collect::<PyResult<_>>().map(Value::List)
        }
        _ => Ok(Value::Text(given.str()?.to_cow()?.into_owned())),
    }
}

fn value(given: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if given.is_instance_of::<PyString>() {
        Value::Text(given.extract()?)
    } else if given.is_instance_of::<PyBool>() {
        Value::Switch(given.extract()?)
    } else if given.is_instance_of::<PyFloat>() {
        Value::Number(given.extract()?)
    } else if let Ok(whole) = given.extract() {
        Value::Whole(whole)
    } else if let Ok(items) = given.try_iter() {
        let items = items.map(|item| Ok(Value::Text(item?.extract()?)));
        Value::List(items.collect::<PyResult<_>>()?)
    } else {
        // NumPy's `float32(0.01)` is 0.01 only as it prints.
        Value::Text(given.str()?.to_cow()?.to_lowercase())
    })
}
