//! What can go wrong, and where.

use core::fmt;

/// The result of this crate's fallible functions.
pub type Result<T> = core::result::Result<T, Error>;

/// A fault, with what was being read or written and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    context: &'static str,
    point: Option<usize>,
    offset: Option<usize>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends early.
    #[error("the input ends early")]
    Truncated,
    /// An order's list, sent now or earlier, holds fewer points than its count.
    #[error("the list is too short for {count} points")]
    ListTooShort {
        /// The order's count.
        count: usize,
    },
    /// The order is a secondary or an alternate secondary one.
    #[error("{control_flags:#04x} does not start a primary drawing order")]
    NotPrimary {
        /// The order's first byte.
        control_flags: u8,
    },
    /// The order is none of Polyline, PolygonSC and PolygonCB.
    #[error("type {order_type:#04x} is not Polyline, PolygonSC or PolygonCB")]
    UnsupportedType {
        /// The type that the order names or inherits.
        order_type: u8,
    },
    /// A point's coordinates leave 32 bits.
    #[error("the point does not fit in 32 bits")]
    Overflow,
    /// Two neighbouring points are too far apart.
    #[error("the step ({dx}, {dy}) is outside -16384..=16383")]
    StepOutOfRange {
        /// The step along x.
        dx: i64,
        /// The step along y.
        dy: i64,
    },
    /// An order starts outside the 16-bit plane.
    #[error("({x}, {y}) is outside -32768..=32767")]
    StartOutOfRange {
        /// The start's x.
        x: i32,
        /// The start's y.
        y: i32,
    },
    /// An order has more points than one order may.
    #[error("{count} points are more than the {limit} that fit in one order")]
    TooManyPoints {
        /// The order's points.
        count: usize,
        /// How many of them fit.
        limit: usize,
    },
    /// The output buffer is too small.
    #[error("the output needs {needed} bytes and has {available}")]
    BufferTooSmall {
        /// The size that would do.
        needed: usize,
        /// The size given.
        available: usize,
    },
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, context: &'static str) -> Self {
        Self {
            kind,
            context,
            point: None,
            offset: None,
        }
    }

    pub(crate) fn in_point(kind: ErrorKind, index: usize) -> Self {
        Self {
            point: Some(index),
            ..Self::new(kind, "points")
        }
    }

    pub(crate) fn at(self, offset: usize) -> Self {
        Self {
            offset: Some(offset),
            ..self
        }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Counts the offset from `bytes` earlier, for input that was part of something longer.
    #[must_use]
    pub fn offset_by(self, bytes: usize) -> Self {
        Self {
            offset: self.offset.map(|offset| offset.saturating_add(bytes)),
            ..self
        }
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// What was being read or written.
    pub fn context(&self) -> &str {
        self.context
    }

    /// The index of the point at fault, from 0, if there is one.
    pub fn point(&self) -> Option<usize> {
        self.point
    }

    /// The offset of the fault in the input, when decoding.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.context)?;
        if let Some(index) = self.point {
            write!(f, "[{index}]")?;
        }
        if let Some(offset) = self.offset {
            write!(f, " at byte {offset:#x}")?;
        }
        write!(f, ": {}", self.kind)
    }
}

impl core::error::Error for Error {}
