//! One error for all formats.

use std::{fmt, io};

use deltapack_core::{Place, message};

use crate::wording::{Advice, Wording};

/// The result of this crate's fallible functions.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault. It prints as one line: the file, the place, the cause.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    context: String,
    place: Option<Place>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Text(Wording),
    Memory { needed: u64, limit: u64 },
    Io(io::Error),
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before its data does.
    Truncated,
    /// The input breaks the rules of its format.
    Invalid,
    /// The input is of a kind that is not read.
    Unsupported,
    /// The target cannot hold the data.
    Unrepresentable,
    /// The formats and the options do not go together.
    Usage,
    /// The input expands past [`Limits::max_memory`](crate::Limits::max_memory).
    MemoryLimit,
    /// The input nests deeper than [`Limits::max_depth`](crate::Limits::max_depth).
    DepthLimit,
    /// The input holds more than [`Limits::max_voxels`](crate::Limits::max_voxels).
    VoxelLimit,
    /// An allocation within the limit failed.
    OutOfMemory,
    /// A reader or a writer failed.
    Io,
}

impl ErrorKind {
    /// Its name for other languages, such as `memory-limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Truncated => "truncated",
            Self::Invalid => "invalid",
            Self::Unsupported => "unsupported",
            Self::Unrepresentable => "unrepresentable",
            Self::Usage => "usage",
            Self::MemoryLimit => "memory-limit",
            Self::DepthLimit => "depth-limit",
            Self::VoxelLimit => "voxel-limit",
            Self::OutOfMemory => "out-of-memory",
            Self::Io => "io",
        }
    }
}

impl Error {
    /// The kind.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the input that was being worked on.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// What was being read or written, such as `_atom_site.Cartn_x`. It may be empty.
    pub fn context(&self) -> &str {
        &self.0.context
    }

    /// Where in the input the fault lies.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// What is wrong, without the file and the place.
    pub fn cause(&self) -> impl fmt::Display {
        &self.0.cause
    }

    /// [`cause`](Self::cause), for a front end that has its own names for the options.
    pub fn cause_wording(&self) -> Wording {
        match &self.0.cause {
            Cause::Text(wording) => wording.clone(),
            other => Wording::new(other),
        }
    }

    /// The whole line that it prints as, for such a front end.
    pub fn wording(&self) -> Wording {
        let line = Wording::new(Heading(self)).then(self.cause_wording());
        let limit = match self.kind() {
            ErrorKind::MemoryLimit => "max-memory",
            ErrorKind::DepthLimit => "max-depth",
            ErrorKind::VoxelLimit => "max-voxels",
            _ => return line,
        };
        line.answered(Advice::of(limit), "raises the limit")
    }

    /// Its parts, under the names that they have in Python and JavaScript.
    #[doc(hidden)]
    pub fn facts(&self, spell: fn(Advice) -> String) -> serde_json::Value {
        let mut facts = serde_json::json!({
            "message": self.wording().spell(spell),
            "kind": self.kind().name(),
            "file": self.file(),
            "context": self.context(),
            "place": self.place().map(|place| place.to_string()),
            "cause": self.cause_wording().spell(spell),
        });
        match self.place() {
            Some(Place::Byte(offset)) => facts["offset"] = offset.into(),
            Some(Place::Line { line, column }) => {
                facts["line"] = line.into();
                facts["column"] = column.into();
            }
            _ => {}
        }
        facts
    }

    /// The same error, about `context`.
    #[must_use]
    pub fn within(mut self, context: impl Into<String>) -> Self {
        self.0.context = context.into();
        self
    }

    /// The same error, with the name of its input, unless it has one.
    #[must_use]
    pub fn about(self, file: &str) -> Self {
        self.in_file(file, 0)
    }

    /// What failed, if that was a reader or a writer.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.cause {
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self::worded(kind, Wording::new(cause))
    }

    pub(crate) fn worded(kind: ErrorKind, cause: Wording) -> Self {
        Self::of(kind, Cause::Text(cause))
    }

    #[cfg(any(feature = "tar", feature = "rdp"))]
    pub(crate) fn at(mut self, place: Option<Place>) -> Self {
        self.0.place = place;
        self
    }

    pub(crate) fn usage(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    /// Adds what the user can do about it.
    pub(crate) fn with_advice(mut self, advice: Advice, effect: &str) -> Self {
        self.0.cause = Cause::Text(self.cause_wording().answered(advice, effect));
        self
    }

    /// Like [`with_advice`](Self::with_advice), with a value as for [`Wording::advise_value`].
    pub(crate) fn with_advised_value(
        mut self,
        option: &'static str,
        value: String,
        effect: &str,
    ) -> Self {
        let advice = Wording::new("; ").advise_value(option, value, &format!(" {effect}"));
        self.0.cause = Cause::Text(self.cause_wording().then(advice));
        self
    }

    fn of(kind: ErrorKind, cause: Cause) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            context: String::new(),
            place: None,
            cause,
        }))
    }

    fn memory(needed: u64, limit: u64) -> Self {
        Self::of(ErrorKind::MemoryLimit, Cause::Memory { needed, limit })
    }

    /// One of our own that passed through a reader comes back as it was.
    fn io(error: io::Error) -> Self {
        (error.downcast()).unwrap_or_else(|other| Self::of(ErrorKind::Io, Cause::Io(other)))
    }

    /// Names the input, unless the error has one.
    ///
    /// A codec gets only the part of the memory limit that the `held` bytes of unpacked input
    /// leave. They are added back, so that the message gives the limit that the user set.
    pub(crate) fn in_file(mut self, name: &str, held: u64) -> Self {
        if self.0.file.is_none() {
            self.0.file = Some(name.to_owned());
            if let Cause::Memory { needed, limit } = &mut self.0.cause {
                (*needed, *limit) = (needed.saturating_add(held), limit.saturating_add(held));
            }
        }
        self
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(ref text) => text.fmt(f),
            Self::Memory { needed, limit } => {
                deltapack_core::ErrorKind::Limit { needed, limit }.fmt(f)
            }
            Self::Io(ref error) => error.fmt(f),
        }
    }
}

/// What stands before the cause.
struct Heading<'a>(&'a Error);

impl fmt::Display for Heading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.0.file() {
            write!(f, "{file}: ")?;
        }
        message::write(f, self.0.context(), self.0.place(), &"")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.wording())
    }
}

impl std::error::Error for Error {}

/// Converts the error of a format crate. `$more` are the kinds that not all have.
macro_rules! from_codec {
    ($codec:ident, $($more:ident),*) => {
        impl From<$codec::Error> for Error {
            fn from(error: $codec::Error) -> Self {
                use $codec::ErrorKind as Kind;
                let (context, place) = (error.context().to_owned(), error.place());
                let mut converted = match error.into_kind() {
                    Kind::Io(error) => Self::io(error),
                    Kind::MemoryLimit { needed, limit } => Self::memory(needed, limit),
                    cause @ Kind::Truncated => Self::new(ErrorKind::Truncated, cause),
                    cause @ Kind::Unsupported(_) => Self::new(ErrorKind::Unsupported, cause),
                    cause @ Kind::Unrepresentable(_) => Self::new(ErrorKind::Unrepresentable, cause),
                    cause @ Kind::OutOfMemory { .. } => Self::new(ErrorKind::OutOfMemory, cause),
                    $(cause @ Kind::$more { .. } => Self::new(ErrorKind::$more, cause),)*
                    cause => Self::new(ErrorKind::Invalid, cause),
                };
                (converted.0.context, converted.0.place) = (context, place);
                converted
            }
        }
    };
}

from_codec!(binarycif, DepthLimit);
from_codec!(x3d_fi_encoders, DepthLimit);
from_codec!(x3d_mesh,);
from_codec!(flvc, VoxelLimit);

impl From<deltapack_core::Error> for Error {
    fn from(error: deltapack_core::Error) -> Self {
        use deltapack_core::ErrorKind as Kind;
        let place = error.place();
        let mut converted = match error.into_kind() {
            Kind::Io(error) => Self::io(error),
            Kind::Limit { needed, limit } => Self::memory(needed, limit),
            cause @ (Kind::Truncated | Kind::TruncatedChecksum) => {
                Self::new(ErrorKind::Truncated, cause)
            }
            cause @ Kind::OutOfMemory { .. } => Self::new(ErrorKind::OutOfMemory, cause),
            cause => Self::new(ErrorKind::Invalid, cause),
        };
        converted.0.place = converted.0.place.or(place);
        converted
    }
}

/// A fault of a decompressor that passed through a reader comes back with its kind and place.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        deltapack_core::Error::from(error).into()
    }
}

/// A failure of I/O is passed on as it came. Any other error is wrapped whole.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        if let Cause::Io(inner) = error.0.cause {
            return inner;
        }
        let kind = match error.kind() {
            ErrorKind::Unsupported => io::ErrorKind::Unsupported,
            ErrorKind::Unrepresentable | ErrorKind::Usage => io::ErrorKind::InvalidInput,
            ErrorKind::OutOfMemory => io::ErrorKind::OutOfMemory,
            _ => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
