//! One category of an archive as an Arrow stream.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};
use deltapack_convert::data::cif::{ORIGIN, Query, Table, Type};
use deltapack_convert::options::Task;
use deltapack_core::Budget;
use deltapack_files::{Next, Pass};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::entries::told;
use crate::arrow::{self, Arena, Columns, Gatherer};
use crate::call::{Call, Options, Place};
use crate::errors::{raise, raise_codec};
use crate::interrupts::{Watch, is_foreign_thread};

#[pyclass(frozen, module = "deltapack._native")]
pub(crate) struct Scan(Arc<Plan>);

struct Plan {
    call: Call,
    scan: deltapack_files::Scan,
}

#[pymethods]
impl Scan {
    #[new]
    fn new(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        category: String,
        columns: Option<Vec<String>>,
        types: Vec<(String, String)>,
        options: Options,
    ) -> PyResult<Self> {
        let call = Call::new(py, Task::Read, options)?;
        let types = (types.into_iter()).map(|(name, kind)| Ok((name, kind.parse()?)));
        let types: deltapack_convert::Result<_> = types.collect();
        let query = Query {
            category,
            columns,
            types: types.map_err(|error| raise_codec(py, error))?,
        };
        let scan = call.run(py, Place::Here, || {
            let poll = &mut || call.caller.ask(|_| Ok(()));
            deltapack_files::Scan::new(paths, &query, &call.settings.reading, poll)
        })?;
        Ok(Self(Plan { call, scan }.into()))
    }

    fn column_names(&self) -> Vec<&str> {
        self.0.columns().map(|(name, _)| name).collect()
    }

    fn schema<'py>(&self, py: Python<'py>, takes_views: bool) -> PyResult<Bound<'py, PyCapsule>> {
        arrow::schema_capsule(py, &self.0.schema(takes_views))
    }

    /// `begin` is called when the first rows are asked for. It returns who hears of all but rows.
    fn stream<'py>(
        &self,
        py: Python<'py>,
        begin: Py<PyAny>,
        is_for_polars: bool,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        let stream = Stream {
            plan: self.0.clone(),
            schema: self.0.schema(is_for_polars),
            is_for_polars,
            state: State::Waiting(begin),
            batches: Gatherer::default(),
        };
        arrow::stream_capsule(py, stream)
    }
}

/// The batches of one file.
type Batches = VecDeque<RecordBatch>;

impl Plan {
    fn columns(&self) -> impl Iterator<Item = (&str, Type)> {
        let fields = self.scan.schema().fields().iter();
        let origin = ORIGIN.into_iter().map(|name| (name, Type::Strings));
        origin.chain(fields.map(|it| (&*it.label, it.kind)))
    }

    fn schema(&self, takes_views: bool) -> SchemaRef {
        let typed = |(name, kind)| (name, arrow::data_type(kind, takes_views));
        arrow::schema(self.columns().map(typed))
    }

    fn start(&self, py: Python<'_>, takes_views: bool) -> deltapack_files::Result<Pass<Batches>> {
        let (schema, arena) = (self.schema(takes_views), Arena::default());
        let max_memory = self.call.settings.reading.limits.max_memory;
        let pack = move |source: &str, tables: Vec<Table>| {
            let maker = Columns {
                arena: &arena,
                budget: Budget::for_file(max_memory, 0),
                takes_views,
            };
            let mut batches = Gatherer::default();
            for table in tables {
                batches.push(batch(&schema, source, table, &maker)?);
            }
            Ok(batches.finish())
        };
        self.call.pool(py).enter(|| self.scan.start(pack))
    }
}

fn batch(
    schema: &SchemaRef,
    source: &str,
    table: Table,
    maker: &Columns<'_>,
) -> deltapack_core::Result<RecordBatch> {
    let origin = [source, &table.block].map(|name| maker.constant(name, table.rows));
    let fields = schema.fields().iter().skip(origin.len());
    let named = (table.columns.into_iter().zip(fields)).map(|(column, field)| match column {
        Some(column) => maker.of(column),
        None => maker.nulls(field.data_type(), table.rows),
    });
    let columns = origin.into_iter().chain(named).collect::<Result<_, _>>()?;
    Ok(arrow::batch(schema.clone(), columns, table.rows))
}

/// Its reader may call it on any thread, with the GIL or without.
struct Stream {
    plan: Arc<Plan>,
    schema: SchemaRef,
    is_for_polars: bool,
    state: State,
    batches: Gatherer,
}

enum State {
    /// Some readers take a stream only for its schema.
    Waiting(Py<PyAny>),
    Running(Box<Pass<Batches>>, Py<PyAny>, Watch),
    Ended,
    /// An error is repeated, so that it never passes for the end.
    Failed(String),
}

impl Stream {
    fn advance(&mut self, py: Python<'_>) -> PyResult<()> {
        match &mut self.state {
            State::Waiting(begin) => {
                let listener = begin.call0(py)?;
                let pass = self.plan.start(py, self.is_for_polars);
                let pass = pass.map_err(|error| raise(py, error))?;
                self.state = State::Running(pass.into(), listener, Watch::new(py)?);
            }
            State::Running(pass, listener, watch) => {
                watch.check(py)?;
                let mut raised = None;
                let mut poll = || {
                    raised = Python::try_attach(|py| watch.check(py).err()).flatten();
                    (raised.as_ref()).map_or(Ok(()), |_| Err(io::ErrorKind::Other.into()))
                };
                let next = py.detach(|| pass.next(&mut poll));
                match next.map_err(|error| raised.unwrap_or_else(|| raise(py, error)))? {
                    Some(Next::Read(_, batches)) => {
                        batches.into_iter().for_each(|it| self.batches.push(it));
                    }
                    Some(remark) => {
                        let told = told(py, remark, |_| unreachable!("it holds no rows"))?;
                        listener.call1(py, told)?;
                    }
                    None => {
                        self.batches.flush();
                        self.state = State::Ended;
                    }
                }
            }
            State::Ended | State::Failed(_) => {}
        }
        Ok(())
    }

    fn fail(&mut self, py: Python<'_>, error: PyErr) {
        let is_default = matches!(&self.state, State::Running(.., watch) if watch.is_default());
        // Only words can pass through the C interface, and none with a NUL.
        self.state = State::Failed(error.to_string().replace('\0', ""));
        if !error.is_instance_of::<PyKeyboardInterrupt>(py) || is_foreign_thread(py) {
            return;
        }
        // The reader raises an error of its own, which `except Exception` would swallow. So Ctrl-C
        // comes again, at the next line of Python.
        let again = (py.import("_thread")).and_then(|it| it.call_method0("interrupt_main"));
        if again.is_ok() && is_default && self.is_for_polars {
            // That line is polars' own, so it needs no error to drop the rows so far.
            self.state = State::Ended;
        }
    }
}

impl Iterator for Stream {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match (self.batches.pop(), &self.state) {
                (Some(batch), _) => return Some(Ok(batch)),
                (_, State::Ended) => return None,
                (_, State::Failed(why)) => {
                    return Some(Err(ArrowError::ExternalError(why.clone().into())));
                }
                _ => {}
            }
            let advance = |py: Python<'_>| self.advance(py).unwrap_or_else(|it| self.fail(py, it));
            if Python::try_attach(advance).is_none() {
                self.state = State::Failed("Python is shutting down".into());
            }
        }
    }
}

impl RecordBatchReader for Stream {
    fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }
}
