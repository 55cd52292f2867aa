//! Reading many CIF files ahead of whoever takes them, one by one and in order.

mod steps;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use deltapack_convert::{Family, Input, Message, Outcome, ReadOptions, Stop};
use deltapack_core::parallel::{self, Pool};

use self::steps::{Step, steps};
use crate::error::{Error, Result};
use crate::inputs::Plan;
use crate::workers;

/// How often one who takes files is asked whether to go on.
const POLL: Duration = Duration::from_millis(50);
/// The files that are read ahead for each thread. Entries differ tenfold in size, so with fewer the
/// threads would wait for the largest.
const AHEAD: usize = 4;

/// What there is to say of the files, in their order.
#[derive(Debug)]
pub enum Next<T> {
    /// A part of the file of this name. A member's name follows that of its archive.
    Read(PathBuf, T),
    /// The file of this name gives nothing.
    Failed(PathBuf, Error),
    /// A warning about the content of a file.
    Odd(Message),
    /// Any other warning.
    Warning(String),
}

impl<T> Next<T> {
    /// What was read, or else the same remark for a stream of another type.
    pub(crate) fn into_read<U>(self) -> Result<(PathBuf, T), Next<U>> {
        match self {
            Self::Read(name, value) => Ok((name, value)),
            Self::Failed(name, error) => Err(Next::Failed(name, error)),
            Self::Odd(message) => Err(Next::Odd(message)),
            Self::Warning(text) => Err(Next::Warning(text)),
        }
    }
}

/// Called now and then while files are taken. Its error ends the wait.
pub type Poll<'p> = &'p mut dyn FnMut() -> io::Result<()>;

/// `None` stands for the end.
type Sent<T> = Result<Option<Next<T>>>;

pub(crate) struct Ahead<T> {
    /// `None` after the end, or an error.
    receiver: Option<Receiver<Sent<T>>>,
    stop: Stop,
    process: u32,
    polled: Instant,
}

impl<T: Send + 'static> Ahead<T> {
    /// Starts to `read` the files, on as many threads as the caller's pool has.
    pub(crate) fn start(
        paths: Vec<PathBuf>,
        options: &ReadOptions,
        read: impl Fn(Input<'static>) -> deltapack_convert::Result<Outcome<T>> + Send + Sync + 'static,
    ) -> Result<Self> {
        let stop = Stop::default();
        let options = options.clone().with_stop(stop.clone());
        let (sender, receiver) = mpsc::sync_channel(1);
        let pool = Pool::entered().unwrap_or_else(|| Pool::new(parallel::threads()));
        let run = move || {
            let send =
                |next| (sender.send(Ok(Some(next)))).or(Err(io::Error::other("gone").into()));
            let end = pool.enter(|| read_all(&paths, &options, read, send));
            // Nobody may be listening any more.
            let _ = sender.send(end.map(|()| None));
        };
        thread::Builder::new().spawn(run).map_err(Error::Threads)?;
        Ok(Self {
            receiver: Some(receiver),
            stop,
            process: process::id(),
            polled: Instant::now(),
        })
    }

    /// `None` after the last file. After an error of `poll`, the next call goes on.
    pub(crate) fn next(&mut self, poll: Poll<'_>) -> Sent<T> {
        if self.process != process::id() {
            let cause = "the files are being read by the process that this one was forked from";
            return Err(io::Error::other(cause).into());
        }
        while let Some(receiver) = &self.receiver {
            if self.polled.elapsed() >= POLL {
                poll()?;
                self.polled = Instant::now();
            }
            let sent = match receiver.recv_timeout(POLL) {
                Ok(sent) => sent,
                Err(RecvTimeoutError::Timeout) => continue,
                // That must not pass for the end.
                Err(_) => Err(io::Error::other("a thread that reads the files has failed").into()),
            };
            if !matches!(sent, Ok(Some(_))) {
                self.receiver = None;
            }
            return sent;
        }
        Ok(None)
    }
}

impl<T> Drop for Ahead<T> {
    fn drop(&mut self) {
        self.stop.request();
        if self.process != process::id() {
            // A thread of the parent may have held the channel's lock.
            std::mem::forget(self.receiver.take());
        }
    }
}

fn read_all<T: Send>(
    paths: &[PathBuf],
    options: &ReadOptions,
    read: impl Fn(Input<'static>) -> deltapack_convert::Result<Outcome<T>> + Sync,
    send: impl Fn(Next<T>) -> Result<()>,
) -> Result<()> {
    let plan = Plan::new(paths, None, Family::Cif, options)?;
    let workers = plan.workers();
    let work = |step| match step {
        Step::Known(known) => known.map(|next| vec![next]),
        Step::Read(mut item) => {
            let mut open_and_read = || {
                let input = item.open(Family::Cif, options)?;
                Ok(input.map(&read).transpose()?)
            };
            Ok(match open_and_read() {
                Ok(None) => Vec::new(),
                Ok(Some(outcome)) => {
                    let warnings = outcome.warnings.into_iter().map(Next::Odd);
                    Vec::from_iter(warnings.chain([Next::Read(item.name, outcome.value)]))
                }
                Err(error) => vec![Next::Failed(item.name, error)],
            })
        }
    };
    let steps = plan.jobs.into_iter().flat_map(|job| steps(job, options));
    let mut has_input = false;
    workers::for_each(workers, AHEAD * workers, steps, work, |results| {
        let results = results?;
        has_input |= !results.is_empty();
        results.into_iter().try_for_each(&send)
    })?;
    match has_input {
        true => Ok(()),
        false => send(Next::Warning("found no CIF file".into())),
    }
}
