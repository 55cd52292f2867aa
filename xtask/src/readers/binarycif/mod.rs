//! Other programs read the CIF that we write: cell by cell, as structures, and after an edit.

mod built;
mod cells;
mod edited;
mod star;
mod structures;

use std::path::Path;

use anyhow::Result;

use crate::peers::Peers;

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let cells = cells::run(corpus, peers);
    let edited = edited::run(corpus, peers);
    let star = star::run(corpus, peers);
    structures::run(corpus, peers)
        .and(cells)
        .and(edited)
        .and(star)
}
