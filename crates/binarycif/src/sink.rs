//! Where written bytes go: straight out, or through gzip.

use std::io::{self, Write};

use crate::{Gzip, WriteOptions};

pub(crate) enum Sink<W> {
    Plain(W),
    Gzip(Box<zlib::Writer<W>>),
}

impl<W: Write> Sink<W> {
    pub(crate) fn new(out: W, options: &WriteOptions) -> Self {
        if options.gzip != Gzip::Yes {
            return Self::Plain(out);
        }
        let gzip = zlib::Options::new(zlib::Container::Gzip, options.level);
        Self::Gzip(Box::new(zlib::Writer::new(out, &gzip)))
    }

    pub(crate) fn finish(self) -> io::Result<W> {
        match self {
            Self::Plain(out) => Ok(out),
            Self::Gzip(out) => out.finish(),
        }
    }

    fn out(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(out) => out,
            Self::Gzip(out) => out,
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
