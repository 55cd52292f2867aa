//! Ending a command from another thread.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A request to stop. Clones share it.
///
/// Once it is made, a command fails at its next read or write, with [`ErrorKind::Io`](crate::ErrorKind::Io).
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// Makes the request.
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    /// Fails if the request has been made.
    pub fn check(&self) -> io::Result<()> {
        match self.0.load(Relaxed) {
            // `Interrupted` would have the caller try again.
            true => Err(io::Error::other("stopped on request")),
            false => Ok(()),
        }
    }
}

pub(crate) struct Stoppable<'a> {
    pub(crate) out: &'a mut (dyn Write + Send),
    pub(crate) stop: &'a Stop,
}

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stop.check()?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
