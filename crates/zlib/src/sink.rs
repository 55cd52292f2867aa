//! Where written bytes go: straight out, or through gzip.

use std::io::{self, Write};

use crate::{Container, Options, Writer};

/// A file being written, through gzip or not. It is complete only after [`finish`](Self::finish).
pub struct Sink<W>(Route<W>);

enum Route<W> {
    Plain(W),
    Gzip(Box<Writer<W>>),
}

impl<W: Write> Sink<W> {
    /// Writes to `out`, gzipped at `level` if there is one.
    pub fn new(out: W, level: Option<u8>) -> Self {
        Self(match level {
            None => Route::Plain(out),
            Some(level) => Route::Gzip(Box::new(Writer::new(
                out,
                &Options::new(Container::Gzip, level),
            ))),
        })
    }

    /// Ends any gzip stream, and returns the underlying writer.
    pub fn finish(self) -> io::Result<W> {
        match self.0 {
            Route::Plain(out) => Ok(out),
            Route::Gzip(out) => out.finish(),
        }
    }

    fn out(&mut self) -> &mut dyn Write {
        match &mut self.0 {
            Route::Plain(out) => out,
            Route::Gzip(out) => out,
        }
    }
}

impl<W: Write> Write for Sink<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out().flush()
    }
}
