//! The programs for save frames and STAR tables must read the same after a trip through BinaryCIF.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use deltapack_convert::{FileType, Format, Input, Source, Target};
use serde_json::Value;

use crate::peers::Peers;
use crate::{table, workspace};

fn converted(bytes: &[u8], to: FileType) -> Result<Vec<u8>> {
    let (input, mut out) = (
        Input::open(Source::bytes("", bytes), &Default::default())?,
        Vec::new(),
    );
    deltapack_convert::convert(input, Target::new(&mut out, to), &Default::default())?;
    Ok(out)
}

/// Our own samples, and those of the corpus and of the reports beside it.
fn sources(corpus: &Path) -> Result<Vec<PathBuf>> {
    let samples = workspace::root().join("fixtures/binarycif/samples");
    let mut sources = workspace::files_below(&samples)?;
    for folder in ["binarycif", "../reports/open/cif"].map(|it| corpus.join(it)) {
        if folder.is_dir() {
            sources.extend(workspace::files_below(&folder)?);
        }
    }
    sources.retain(|path| {
        let endings = [
            ".star",
            ".nef",
            ".str",
            ".dic",
            "molecule.cif",
            "frames.cif",
            "nodot.cif",
        ];
        endings
            .iter()
            .any(|it| path.to_string_lossy().ends_with(it))
    });
    Ok(sources)
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let (scratch, mut script) = (tempfile::tempdir()?, peers.script("read_star.py"));
    for (index, source) in sources(corpus)?.iter().enumerate() {
        let to = FileType::of(source).context("the name tells the format")?;
        let binary = converted(&workspace::read(source)?, Format::Bcif.into());
        let text = binary.and_then(|binary| converted(&binary, to));
        let ours = scratch.path().join(format!("{index}.{to}"));
        fs::write(&ours, text.with_context(|| source.display().to_string())?)?;
        script.args([source, &ours]);
    }
    let answer: Value = serde_json::from_str(&workspace::output(&mut script)?)?;
    let mut rows = Vec::new();
    for program in ["gemmi", "PyNMRSTAR", "starfile"] {
        let (read, faults) = (&answer[program]["read"], &answer[program]["faults"]);
        ensure!(read.as_u64() >= Some(1), "{program} reads no original");
        ensure!(
            faults.as_array().is_some_and(Vec::is_empty),
            "{program}: {faults}"
        );
        rows.push([program.into(), read.to_string()]);
    }
    table::print(
        [
            "program",
            "files with frames or tables, as from the original",
        ],
        &rows,
    );
    Ok(())
}
