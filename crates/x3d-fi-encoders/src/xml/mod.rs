//! X3D's XML encoding, and any other XML 1.0. [`decode`](crate::decode) reads it.

mod charset;
mod doc_type;
mod dtd;
mod entities;
mod legacy;
mod reader;
mod script;
mod syntax;
mod tag;
mod writer;

pub(crate) use reader::{read_document, root_name};
pub(crate) use syntax::normalize_line_ends;
pub use writer::{encode, write, write_with};
