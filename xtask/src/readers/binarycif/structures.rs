//! Other programs must build the same structure from our BinaryCIF as from the text.

use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use binarycif::{Column, Format, Gzip, Numbers};
use serde_json::Value;

use super::built::{NEEDS_MOLSTAR, built, faults, load};
use crate::corpus::binarycif::{encode, read_gunzipped, text_files, to_text};
use crate::peers::Peers;
use crate::{table, workspace};

const PROGRAMS: [&str; 4] = ["PyMOL", "Biopython", "biotite", "Mol*"];
/// A larger structure would take Biopython minutes.
const MAX_ATOMS: usize = 100_000;

/// A structure, and the files made of it.
struct Case {
    source: PathBuf,
    text: PathBuf,
    /// Our `.bcif` and `.bcif.gz`.
    ours: [PathBuf; 2],
    /// Where the BinaryCIF of another writer goes, if it is needed.
    theirs: PathBuf,
}

impl Case {
    /// `None` if the file has no atoms, or too many.
    fn new(source: &Path, stem: &Path) -> Result<Option<Self>> {
        let bytes = read_gunzipped(source)?;
        // The corpus check tells which files must be refused.
        let Ok(file) = binarycif::decode(&bytes) else {
            return Ok(None);
        };
        let atoms = [
            "_atom_site.Cartn_z",
            "_chem_comp_atom.pdbx_model_Cartn_z_ideal",
        ];
        match atoms
            .iter()
            .find_map(|tag| file.column(tag))
            .map(Column::row_count)
        {
            None => return Ok(None),
            Some(count) if count > MAX_ATOMS => {
                println!("left out {}, which has {count} atoms", source.display());
                return Ok(None);
            }
            Some(_) => {}
        }
        let save = |extension: &str, bytes: &[u8]| {
            let path = stem.with_extension(extension);
            fs::write(&path, bytes).map(|()| path)
        };
        let binary = |gzip| encode(&file, Format::Binary, gzip, Numbers::Exact);
        Ok(Some(Self {
            source: source.into(),
            text: match binarycif::sniff(&bytes) {
                Some(Format::Binary) => save("cif", &to_text(&file)?)?,
                _ => save("cif", &bytes)?,
            },
            ours: [
                save("bcif", &binary(Gzip::No)?)?,
                save("bcif.gz", &binary(Gzip::Yes)?)?,
            ],
            theirs: stem.with_extension("theirs.bcif"),
        }))
    }

    /// Fills `theirs` with the corpus's BinaryCIF of this structure, or else with Mol*'s.
    fn make_theirs(&self, peers: &Peers) -> Result<String> {
        let twins = ["bcif", "bcif.gz"].map(|extension| with_ending(&self.source, extension));
        if let Some(twin) = twins.iter().find(|twin| twin.exists()) {
            fs::write(&self.theirs, read_gunzipped(twin)?)?;
            return Ok(twin.display().to_string());
        }
        let mut convert = peers.molstar("convert").context(NEEDS_MOLSTAR)?;
        workspace::output(convert.arg("1").args([&self.text, &self.theirs]))?;
        Ok("Mol*'s BinaryCIF".into())
    }
}

/// `path` with `ending` in place of its extension and any `.gz`.
fn with_ending(path: &Path, ending: &str) -> PathBuf {
    Path::new(path.to_string_lossy().trim_end_matches(".gz")).with_extension(ending)
}

/// Every text file of the corpus and of the reports beside it, and the BinaryCIF that has no text.
fn sources(corpus: &Path) -> Result<Vec<PathBuf>> {
    let mut sources = text_files(&corpus.join("binarycif"))?;
    let mut binaries = workspace::files_below(&corpus.join("binarycif"))?;
    binaries.retain(|path| {
        let has_text = sources
            .iter()
            .any(|text| with_ending(text, "") == with_ending(path, ""));
        path.to_string_lossy()
            .trim_end_matches(".gz")
            .ends_with(".bcif")
            && !has_text
    });
    sources.append(&mut binaries);
    let reports = corpus.join("../reports/binarycif");
    if reports.is_dir() {
        sources.extend(text_files(&reports)?);
    }
    Ok(sources)
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut cases = Vec::new();
    for (index, source) in sources(corpus)?.iter().enumerate() {
        let case = Case::new(source, &scratch.path().join(index.to_string()));
        cases.extend(case.with_context(|| source.display().to_string())?);
    }
    ensure!(!cases.is_empty(), "the corpus has no structures");
    let paths = Vec::from_iter(
        cases
            .iter()
            .flat_map(|case| case.ours.iter().chain([&case.text])),
    );
    thread::scope(|scope| {
        let loads = PROGRAMS.map(|program| scope.spawn(|| load(program, &paths, peers)));
        (loads.into_iter()).try_for_each(|load| load.join().expect("loading does not panic"))
    })?;

    let (mut rows, mut failures) = (Vec::new(), 0);
    for program in PROGRAMS {
        let mut counts = [0; 4];
        for case in &cases {
            counts[judge(program, case, peers)? as usize] += 1;
        }
        failures += counts[Verdict::Failed as usize];
        // A program that fails on everything would otherwise pass.
        ensure!(
            2 * counts[Verdict::NoText as usize] < cases.len(),
            "{program} fails on most texts"
        );
        let [same, no_text, same_fault, failed] = counts.map(|count| count.to_string());
        rows.push([program.into(), same, no_text, same_fault, failed]);
    }
    let heading = [
        "program",
        "structures as from the text",
        "fails on the text",
        "fails alike on another writer's file",
        "failed",
    ];
    table::print(heading, &rows);
    ensure!(failures == 0, "{failures} structures came out wrong");
    Ok(())
}

enum Verdict {
    Same,
    NoText,
    SameFault,
    Failed,
}

/// Prints all that is not [`Verdict::Same`].
fn judge(program: &str, case: &Case, peers: &Peers) -> Result<Verdict> {
    let name = case.source.display();
    let expected = built(program, &case.text)?;
    if let Value::String(message) = &expected {
        println!("{program} fails on the text of {name}: {message}");
        return Ok(Verdict::NoText);
    }
    let mut ours = Vec::new();
    for path in &case.ours {
        ours.extend(faults(&expected, &built(program, path)?));
    }
    let Some(first) = ours.first() else {
        return Ok(Verdict::Same);
    };
    let other = case.make_theirs(peers)?;
    load(program, &[&case.theirs], peers)?;
    let theirs = faults(&expected, &built(program, &case.theirs)?);
    Ok(match ours.iter().find(|fault| !theirs.contains(fault)) {
        Some(fault) => {
            println!("FAILED {program} on {name}: {fault}");
            Verdict::Failed
        }
        None => {
            println!("{program} fails on {name}, and alike on {other}: {first}");
            Verdict::SameFault
        }
    })
}
