//! Pipes and devices whose waits end on request.
//!
//! A host's signal handler only sets a flag, and interrupts at most one thread's system call. So
//! no call here blocks for long.

use std::fs::{File, Metadata};
use std::io::{self, Read, Write};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::Path;
use std::time::Duration;

use deltapack_convert::Stop;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// How soon a request to stop is noticed.
const PATIENCE: Duration = Duration::from_millis(20);

pub(crate) struct Pipe {
    file: File,
    stop: Stop,
    /// Until its first writer comes, a named pipe reads as if it had ended.
    awaits_writer: bool,
    /// Others use the same descriptor, so it cannot be made non-blocking.
    is_shared: bool,
}

/// Whether `found` is to be opened as a [`Pipe`]. The command needs none: a signal ends it.
pub(crate) fn is_needed(found: &Metadata) -> bool {
    crate::process::owner().is_none() && !found.is_file() && !found.is_dir()
}

impl Pipe {
    pub(crate) fn to_read(path: &Path, found: &Metadata, stop: &Stop) -> io::Result<Self> {
        let file = File::options()
            .read(true)
            .custom_flags(libc::O_NONBLOCK)
            .open(path)?;
        Ok(Self {
            awaits_writer: found.file_type().is_fifo(),
            ..Self::new(file, stop)
        })
    }

    pub(crate) fn to_write(path: &Path, found: &Metadata, stop: &Stop) -> io::Result<Self> {
        let lacks_reader = |error: &io::Error| {
            error.raw_os_error() == Some(libc::ENXIO) && found.file_type().is_fifo()
        };
        loop {
            stop.check()?;
            match File::options()
                .write(true)
                .custom_flags(libc::O_NONBLOCK)
                .open(path)
            {
                Err(error) if lacks_reader(&error) => std::thread::sleep(PATIENCE),
                file => return Ok(Self::new(file?, stop)),
            }
        }
    }

    pub(crate) fn shared(file: File, stop: &Stop) -> Self {
        Self {
            is_shared: true,
            ..Self::new(file, stop)
        }
    }

    fn new(file: File, stop: &Stop) -> Self {
        Self {
            file,
            stop: stop.clone(),
            awaits_writer: false,
            is_shared: false,
        }
    }

    /// Waits a little, and tells whether the file is ready or its other end has been closed.
    fn wait(&self, event: PollFlags) -> io::Result<bool> {
        self.stop.check()?;
        let timeout = Timespec::try_from(PATIENCE).map_err(io::Error::other)?;
        match poll(&mut [PollFd::new(&self.file, event)], Some(&timeout)) {
            Err(rustix::io::Errno::INTR) => Ok(false),
            ready => Ok(ready? > 0),
        }
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.file.read(buffer) {
                Ok(0) if self.awaits_writer => self.awaits_writer = !self.wait(PollFlags::IN)?,
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.awaits_writer = false;
                    self.wait(PollFlags::IN)?;
                }
                result => {
                    self.awaits_writer = false;
                    return result;
                }
            }
        }
    }
}

impl Write for Pipe {
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<usize> {
        loop {
            if self.is_shared {
                while !self.wait(PollFlags::OUT)? {}
                // A pipe that is ready takes this much without blocking.
                bytes = &bytes[..bytes.len().min(libc::PIPE_BUF)];
            }
            match self.file.write(bytes) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.wait(PollFlags::OUT)?;
                }
                result => return result,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
