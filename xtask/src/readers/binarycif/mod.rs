//! Other programs read the CIF that we write: cell by cell, and as structures.

mod cells;
mod structures;

use std::path::Path;

use anyhow::Result;

use crate::peers::Peers;

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let cells = cells::run(corpus, peers);
    structures::run(corpus, peers).and(cells)
}
