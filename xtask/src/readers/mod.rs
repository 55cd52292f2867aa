//! `cargo xtask readers`: the programs that people use open what we write.

mod binarycif;
mod x3d;

use std::path::Path;

use anyhow::{Result, bail};

use crate::peers::Peers;
use crate::workspace::Format;

pub(crate) fn run(corpus: &Path, only: Option<Format>, peers: &Peers) -> Result<()> {
    for format in Format::selected(only) {
        match format {
            Format::Binarycif => binarycif::run(corpus, peers)?,
            Format::X3d => x3d::run(corpus, peers)?,
            _ if only.is_some() => bail!("no other program is run for {}", format.name()),
            _ => {}
        }
    }
    Ok(())
}
