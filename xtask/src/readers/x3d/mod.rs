//! What other programs make of our XML, our `.glb` and our meshes.

mod measures;
mod meshes;
mod xml;

use std::path::Path;

use anyhow::Result;

use crate::peers::Peers;

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    xml::run(corpus, peers)?;
    meshes::run(corpus, peers)
}
