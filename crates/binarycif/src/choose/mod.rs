//! Choosing each column's chain by size, among those that every reader accepts.

mod chooser;
mod floats;
mod gzipped;
mod integers;
mod plan;
mod survey;

pub(crate) use chooser::{Chooser, encode_mask};
pub(crate) use integers::Goal;
