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
    order: Option<OrderPlace>,
}

/// Which order of an update is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct OrderPlace {
    number: usize,
    offset: usize,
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
    /// An order's first byte marks it as neither primary, secondary nor alternate secondary.
    #[error("{control_flags:#04x} does not start a drawing order")]
    UnknownClass {
        /// The order's first byte.
        control_flags: u8,
    },
    /// No specification has a primary order of this type, so its length is unknown.
    #[error("no primary order has type {code:#04x}")]
    UnknownPrimary {
        /// The type that the order names or inherits.
        code: u8,
    },
    /// No specification has an alternate secondary order of this type, so its length is unknown.
    #[error("no alternate secondary order has type {code:#04x}")]
    UnknownAlternate {
        /// The type that the order names.
        code: u8,
    },
    /// An order states a length that leads backwards, or into its own header.
    #[error("a length of {length} does not cover the order's header of {header} bytes")]
    LengthTooShort {
        /// The length of the whole order, as stated.
        length: i32,
        /// The size of its header.
        header: usize,
    },
    /// An update ends, between two orders, before it has as many as its count.
    #[error("the update ends here, but its count of orders is {count}")]
    MissingOrders {
        /// The update's count.
        count: u16,
    },
    /// An update has bytes left after as many orders as its count.
    #[error("the update goes on, but its count of orders is {count}")]
    ExtraBytes {
        /// The update's count.
        count: u16,
    },
}

impl Error {
    #[inline]
    pub(crate) fn new(kind: ErrorKind, context: &'static str) -> Self {
        Self {
            kind,
            context,
            point: None,
            offset: None,
            order: None,
        }
    }

    pub(crate) fn in_point(kind: ErrorKind, index: usize) -> Self {
        Self {
            point: Some(index),
            ..Self::new(kind, "points")
        }
    }

    #[inline]
    pub(crate) fn at(self, offset: usize) -> Self {
        Self {
            offset: Some(offset),
            ..self
        }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Places the fault, whose offset counts from its order's start, in an update.
    pub(crate) fn in_order(self, number: usize, offset: usize) -> Self {
        Self {
            order: Some(OrderPlace { number, offset }),
            ..self.offset_by(offset)
        }
    }

    /// Counts the offset from `bytes` earlier, for input that was part of something longer.
    #[must_use]
    pub fn offset_by(self, bytes: usize) -> Self {
        Self {
            offset: self.offset.map(|offset| offset.saturating_add(bytes)),
            order: self.order.map(|order| OrderPlace {
                offset: order.offset.saturating_add(bytes),
                ..order
            }),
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

    /// In an update, the number of the order at fault. The first is 1.
    pub fn order_number(&self) -> Option<usize> {
        self.order.map(|order| order.number)
    }

    /// In an update, the offset at which the order at fault starts. All before it has been read.
    pub fn order_offset(&self) -> Option<usize> {
        self.order.map(|order| order.offset)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(OrderPlace { number, offset }) = self.order {
            write!(f, "order {number} at byte {offset:#x}: ")?;
            if self.offset == Some(offset) {
                return write!(f, "{}", self.kind);
            }
        }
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
