//! Reading and writing block by block, so that memory follows the largest block.
//!
//! The stream is cut into pieces of whole blocks, which is quick, as nothing is parsed for it. A
//! few pieces at a time make a round, whose pieces are parsed and worked on by several threads.

mod blocks;
mod buffer;
mod losses;
mod piece;
mod pieces;
mod refusals;
mod rounds;
mod writer;

pub use blocks::Blocks;
pub use writer::Writer;
