//! Checks real files against independently obtained results.

pub(crate) mod binarycif;
mod flvc;
pub(crate) mod rdp;
pub(crate) mod x3d;

use std::collections::HashMap;
use std::fmt::Display;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, Format};

pub(crate) fn ensure_exists(dir: &Path) -> Result<()> {
    ensure!(dir.is_dir(), "there is no corpus at {}", dir.display());
    Ok(())
}

pub(crate) fn run(dir: &Path, only: Option<Format>) -> Result<()> {
    ensure_exists(dir)?;
    let mut failed = 0;
    for format in Format::selected(only) {
        let check = match format {
            Format::Binarycif => binarycif::check,
            Format::Flvc => flvc::check,
            Format::X3d => x3d::check,
            Format::Rdp => rdp::check,
        };
        let (name, mut tally) = (format.name(), Tally::default());
        check(&dir.join(name), &mut tally).context(name)?;
        println!("{name}: {} passed, {} failed", tally.passed, tally.failed);
        ensure!(
            tally.passed + tally.failed > 0,
            "the corpus has nothing for {name}"
        );
        failed += tally.failed;
    }
    ensure!(failed == 0, "{failed} corpus checks failed");
    Ok(())
}

/// The results of one format's checks.
#[derive(Default)]
pub(crate) struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    /// Counts one check, and prints it if it failed.
    pub(crate) fn record(&mut self, name: impl Display, result: Result<()>) {
        match result {
            Ok(()) => self.passed += 1,
            Err(error) => {
                self.failed += 1;
                println!("FAILED {name}: {error:#}");
            }
        }
    }
}

/// The rows of a table of expected results, each by column name.
fn read_tsv(path: &Path) -> Result<Vec<HashMap<String, String>>> {
    let text = String::from_utf8(workspace::read(path)?)?;
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let heading = lines.next().context("the table is empty")?;
    Ok(lines
        .map(|cells| heading.clone().zip(cells).collect())
        .collect())
}
