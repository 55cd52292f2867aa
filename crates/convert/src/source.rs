//! Where an input's stored bytes come from.

use std::fmt;
use std::io::{self, Cursor, Read};
use std::sync::Arc;

/// All the stored bytes of an input, in whatever holds them.
pub type Loaded<'a> = Box<dyn AsRef<[u8]> + Send + Sync + 'a>;

pub(crate) type Loader<'a> = Box<dyn FnOnce() -> io::Result<Loaded<'a>> + Send + 'a>;

/// The stored bytes of an input, with its name.
///
/// Messages begin with the name. Its extension tells the format when the content does not.
pub struct Source<'a> {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn Read + Send + 'a>,
    pub(crate) size: Option<u64>,
    pub(crate) loader: Option<Loader<'a>>,
}

impl<'a> Source<'a> {
    /// Bytes in memory, which are read in place.
    pub fn bytes(name: impl Into<String>, bytes: &'a [u8]) -> Self {
        Self::reader(name, bytes)
            .with_size(bytes.len() as u64)
            .with_loader(move || Ok(Box::new(bytes)))
    }

    /// Like [`bytes`](Self::bytes), for bytes that it keeps alive itself.
    pub fn owned(name: impl Into<String>, bytes: impl AsRef<[u8]> + Send + Sync + 'a) -> Self {
        let (size, bytes) = (bytes.as_ref().len() as u64, Arc::new(bytes));
        Self::reader(name, Cursor::new(Shared(bytes.clone())))
            .with_size(size)
            .with_loader(move || Ok(Box::new(Shared(bytes))))
    }

    /// A stream, which needs no buffer of its own.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        Self {
            name: name.into(),
            reader: Box::new(reader),
            size: None,
            loader: None,
        }
    }

    /// Gives the stream's length. The default memory limit grows with it, and that many bytes of
    /// an uncompressed input do not count against the limit.
    #[must_use]
    pub fn with_size(mut self, size: u64) -> Self {
        self.size = Some(size);
        self
    }

    /// Offers a faster way than the stream to get all the bytes, from the first on. It is called
    /// only for an uncompressed input that is needed whole.
    #[must_use]
    pub fn with_loader(
        mut self,
        load: impl FnOnce() -> io::Result<Loaded<'a>> + Send + 'a,
    ) -> Self {
        self.loader = Some(Box::new(load));
        self
    }
}

struct Shared<B>(Arc<B>);

impl<B: AsRef<[u8]>> AsRef<[u8]> for Shared<B> {
    fn as_ref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("name", &self.name)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
