//! An archive as one table.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use deltapack_convert::ReadOptions;
use deltapack_convert::data::cif::{self, Census, Query, Schema, Table};

use crate::ahead::{Ahead, Next, Poll};
use crate::error::{Error, Result};

/// One category of all the files that [`Entries`](crate::Entries) would read, under one schema.
#[derive(Clone)]
pub struct Scan {
    paths: Vec<PathBuf>,
    options: ReadOptions,
    schema: Arc<Schema>,
}

impl Scan {
    /// Settles the schema. If `query` names no columns, this reads up to the first entry that has
    /// the category.
    pub fn new(
        paths: Vec<PathBuf>,
        query: &Query,
        options: &ReadOptions,
        poll: Poll<'_>,
    ) -> Result<Self> {
        let mut options = options.clone();
        options.cif.only = vec![query.category.clone()];
        let schema = match &query.columns {
            Some(columns) => Schema::new(query, columns)?,
            None => Schema::new(query, &first_columns(&paths, query, &options, poll)?)?,
        };
        Ok(Self {
            paths,
            options,
            schema: schema.into(),
        })
    }

    /// What every table has.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Starts a pass over the files. `pack` gets the name and the tables of each, on the thread that
    /// has read it. Its error fails that file.
    pub fn start<T: Send + 'static>(
        &self,
        pack: impl Fn(&str, Vec<Table>) -> deltapack_convert::Result<T> + Send + Sync + 'static,
    ) -> Result<Pass<T>> {
        let schema = self.schema.clone();
        let read = move |input: deltapack_convert::Input<'static>| {
            let name = input.name().to_owned();
            cif::visit(input, |file| {
                let (tables, census) = schema.tables(file)?;
                Ok((pack(&name, tables)?, census))
            })
        };
        Ok(Pass {
            files: Ahead::start(self.paths.clone(), &self.options, read)?,
            schema: self.schema.clone(),
            census: Some(Census::default()),
            last_words: VecDeque::new(),
        })
    }
}

/// A pass of a [`Scan`].
pub struct Pass<T> {
    files: Ahead<(T, Census)>,
    schema: Arc<Schema>,
    /// `None` after the last file.
    census: Option<Census>,
    last_words: VecDeque<String>,
}

impl<T: Send + 'static> Pass<T> {
    /// Like [`Entries::next`](crate::Entries::next), for each file.
    pub fn next(&mut self, poll: Poll<'_>) -> Result<Option<Next<T>>> {
        if let Some(census) = &mut self.census {
            match self.files.next(poll)?.map(Next::into_read) {
                Some(Ok((name, (packed, more)))) => {
                    census.merge(more);
                    return Ok(Some(Next::Read(name, packed)));
                }
                Some(Err(remark)) => return Ok(Some(remark)),
                None => self.last_words = self.schema.warnings(census).into(),
            }
            self.census = None;
        }
        Ok(self.last_words.pop_front().map(Next::Warning))
    }
}

fn first_columns(
    paths: &[PathBuf],
    query: &Query,
    options: &ReadOptions,
    poll: Poll<'_>,
) -> Result<Vec<String>> {
    let is_stream = |path: &&PathBuf| {
        path.metadata()
            .is_ok_and(|it| !it.is_file() && !it.is_dir())
    };
    if let Some(path) = paths.iter().find(is_stream) {
        let cause = io::Error::other("this can be read only once, so the columns must be named");
        return Err(Error::of(path.display())(cause));
    }
    let query = query.clone();
    let read = move |input| cif::visit(input, |file| Ok(query.columns_in(file)));
    let mut files = Ahead::start(paths.to_vec(), options, read)?;
    // The pass tells of all that is wrong with the files.
    while let Some(next) = files.next(poll)? {
        if let Next::Read(_, Some(columns)) = next {
            return Ok(columns);
        }
    }
    Ok(Vec::new())
}
