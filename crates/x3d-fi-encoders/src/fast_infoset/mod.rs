//! Fast Infoset (ISO/IEC 24824-1), the binary XML that a `.x3db` file is written in.
//!
//! [`decode`](crate::decode) and [`encode`](crate::encode) cover the common case. Here are the
//! stream of events beneath the one, the writer beneath the other, and a file's [`Summary`].

mod alphabet;
mod read;
mod vocabulary;
mod wire;
mod write;

pub use read::{ArraySummary, Origin, Reader, Summary, inspect};
pub(crate) use read::{check_document, is_fast_infoset, may_be_fast_infoset, read_document};
pub use write::{Omission, Report, write};
