//! CIF 1.1 text.

mod block;
mod builder;
mod cell;
mod charset;
mod cif2;
mod layout;
mod lexer;
mod parser;
mod quote;
mod rows;
mod token;
mod window;
mod write;

pub(crate) use parser::read;
pub(crate) use write::write;
