//! CIF 1.1 text.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod builder;
mod caseless;
mod cell;
mod charset;
mod cif2;
mod classes;
mod cut;
mod fill;
mod layout;
mod lexer;
mod notes;
mod origin;
mod parser;
mod quote;
mod recent;
mod rows;
mod short;
mod token;
mod window;
mod write;

pub(crate) use charset::is_utf16;
pub(crate) use cut::Cutter;
pub(crate) use notes::Notes;
pub(crate) use origin::Origin;
pub(crate) use parser::Text;
pub(crate) use write::{write, write_block};
