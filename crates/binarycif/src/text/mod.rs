//! CIF 1.1 text.

mod aligned;
mod arena;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod builder;
mod caseless;
mod categories;
mod cell;
mod charset;
mod cif2;
mod classes;
mod cut;
mod fill;
mod grid;
mod groups;
mod index;
mod layout;
mod lexer;
mod loops;
mod notes;
mod origin;
mod parser;
mod quote;
mod ragged;
mod recent;
mod seen;
mod shapes;
mod short;
mod source;
mod stamp;
mod starts;
mod token;
mod value;
mod word;
mod write;

pub(crate) use arena::{Arena, Span};
pub(crate) use charset::is_utf16;
pub(crate) use cut::Cutter;
pub(crate) use groups::groups;
pub(crate) use notes::Notes;
pub(crate) use origin::Origin;
pub(crate) use parser::Plan;
pub(crate) use source::Text;
pub(crate) use write::{write, write_block};
