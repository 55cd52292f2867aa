//! What can go wrong with a path or a batch.

use std::path::PathBuf;
use std::{fmt, io};

use deltapack_convert::{Advice, ErrorKind, Family, Wording};
use deltapack_core::message::counted;

/// The result of this crate's fallible functions.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault. It prints as one line: the file, the place, the cause.
#[derive(Debug)]
pub enum Error {
    /// What a file holds is broken, or does not go with the target or the options.
    Content(deltapack_convert::Error),
    /// The file of this name could not be opened, read or written.
    Io(String, io::Error),
    /// The system gives no more threads.
    Threads(io::Error),
    /// An archive is damaged, so that none of its members can be trusted.
    Damaged {
        /// How that was noticed.
        fault: deltapack_convert::Error,
        /// How many outputs of this run were taken back.
        removed: usize,
        /// How many outputs of its members remain: those of earlier runs, and what went to streams.
        left: usize,
    },
    /// An archive is damaged, and some of its members have been handed on.
    Tainted(deltapack_convert::Error),
    /// The input of this name was not converted.
    Refused(String, Refusal),
    /// A batch was given standard input, and it is no archive.
    Nameless,
    /// A batch found no file of the target's family.
    NoInput(Family),
}

/// Why a batch does not convert an input.
#[derive(Debug)]
pub enum Refusal {
    /// Its output would replace another input, or the output of one.
    Taken {
        /// The output's path.
        output: PathBuf,
        /// The other input.
        by: PathBuf,
    },
    /// A member's name leads outside the output folder.
    Outside,
    /// A member is stored in a way that only `tar` undoes.
    Unreadable(&'static str),
    /// It was passed over for an output that is gone now.
    Vanished,
    /// It was an archive when the batch began.
    NoArchive,
}

impl Error {
    /// For `map_err`.
    pub(crate) fn of(file: impl fmt::Display) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::Io(file.to_string(), error)
    }

    /// The fault in a file's content, with its place.
    pub fn content(&self) -> Option<&deltapack_convert::Error> {
        match self {
            Self::Content(fault) | Self::Damaged { fault, .. } | Self::Tainted(fault) => {
                Some(fault)
            }
            _ => None,
        }
    }

    /// The kind.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Content(fault) | Self::Damaged { fault, .. } | Self::Tainted(fault) => {
                fault.kind()
            }
            Self::Io(..) | Self::Threads(_) => ErrorKind::Io,
            Self::Refused(_, Refusal::Unreadable(_)) => ErrorKind::Unsupported,
            Self::Refused(..) | Self::Nameless | Self::NoInput(_) => ErrorKind::Usage,
        }
    }

    /// The name of the file that it is about.
    pub fn file(&self) -> Option<&str> {
        match self {
            Self::Io(file, _) | Self::Refused(file, _) => Some(file),
            other => other.content()?.file(),
        }
    }

    /// What failed, if that was the system.
    pub fn io_error(&self) -> Option<&io::Error> {
        match self {
            Self::Io(_, error) | Self::Threads(error) => Some(error),
            other => other.content()?.io_error(),
        }
    }

    /// What is wrong, without the file and the place.
    pub fn cause(&self) -> Wording {
        match self {
            Self::Content(fault) | Self::Damaged { fault, .. } | Self::Tainted(fault) => {
                fault.cause_wording()
            }
            Self::Io(_, error) => Wording::new(error),
            Self::Threads(error) => Wording::new("cannot start the threads; ask for fewer with ")
                .advise(Advice::of("threads"), format_args!(": {error}")),
            Self::Refused(_, why) => Wording::new(format_args!("not converted: {why}")),
            Self::Nameless => Wording::new("standard input has no name to give an output in ")
                .advise(Advice::of("out-dir"), ""),
            Self::NoInput(family) => {
                Wording::new(format_args!("found no {family} file to convert"))
            }
        }
    }

    /// The whole line, for a front end that has its own names for the options.
    pub fn wording(&self) -> Wording {
        match (self, self.file()) {
            (Self::Content(fault), _) => fault.wording(),
            (
                &Self::Damaged {
                    ref fault,
                    removed,
                    left,
                },
                _,
            ) => fault.wording().then(Wording::new(aftermath(removed, left))),
            (Self::Tainted(fault), _) => {
                let words = "; the archive is damaged, so do not trust what it has given";
                fault.wording().then(Wording::new(words))
            }
            (_, Some(file)) => Wording::new(format_args!("{file}: ")).then(self.cause()),
            (_, None) => self.cause(),
        }
    }
}

fn aftermath(removed: usize, left: usize) -> String {
    let mut words = String::from("; the archive is damaged");
    if removed > 0 {
        let files = counted(removed, "file");
        words += &format!(", so what this run made of it is removed ({files})");
    }
    if left > 0 {
        let outputs = counted(left, "output");
        words += &format!(
            "; do not trust {outputs} that may have come from it and cannot be taken back"
        );
    }
    words
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Taken { output, by } => {
                write!(
                    f,
                    "its output, {}, is taken by {}",
                    output.display(),
                    by.display()
                )
            }
            Self::Outside => f.write_str("its name leads outside the output folder"),
            Self::Unreadable(why) => write!(f, "{why}; unpack it with tar first"),
            Self::Vanished => {
                f.write_str("its output was there and is gone now; run the batch again")
            }
            Self::NoArchive => f.write_str("this is no tar archive"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wording().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<deltapack_convert::Error> for Error {
    fn from(error: deltapack_convert::Error) -> Self {
        Self::Content(error)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Content(error.into())
    }
}
