//! The bytes of a file, which its columns share until they are asked for.

use std::fmt;
use std::ops::{Deref, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// A range of a buffer. A clone copies no bytes.
#[derive(Clone)]
pub(crate) enum Shared<'a> {
    Borrowed(&'a [u8]),
    Owned(Arc<dyn AsRef<[u8]> + Send + Sync>, Range<usize>),
}

// The bytes are only ever read, so a panic cannot leave them half changed.
impl UnwindSafe for Shared<'_> {}
impl RefUnwindSafe for Shared<'_> {}

impl Shared<'_> {
    pub(crate) fn own(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let len = bytes.as_ref().len();
        Self::Owned(Arc::new(bytes), 0..len)
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        match self {
            Self::Borrowed(bytes) => Self::Borrowed(&bytes[range]),
            Self::Owned(buffer, own) => {
                let range = own.start + range.start..own.start + range.end;
                Self::Owned(buffer.clone(), range)
            }
        }
    }

    /// The same without a borrow, if it has none.
    pub(crate) fn owned(&self) -> Option<Shared<'static>> {
        self.kept_for(usize::MAX)
    }

    /// The same without a borrow, if the `used` bytes are reason enough to keep the whole buffer.
    pub(crate) fn kept_for(&self, used: usize) -> Option<Shared<'static>> {
        match self {
            Self::Owned(buffer, range) if is_worth_keeping((**buffer).as_ref().len(), used) => {
                Some(Shared::Owned(buffer.clone(), range.clone()))
            }
            _ => None,
        }
    }
}

/// Whether `len` bytes should stay in memory for the sake of `used` of them.
pub(crate) fn is_worth_keeping(len: usize, used: usize) -> bool {
    used >= len / 2
}

impl Deref for Shared<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Owned(buffer, range) => &(**buffer).as_ref()[range.clone()],
        }
    }
}

impl fmt::Debug for Shared<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}

/// A name or a string that was found to be UTF-8 when its file was read.
pub(crate) fn as_text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("the input was checked, and has not changed")
}
