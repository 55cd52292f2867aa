//! An entry that we have edited must be what gemmi makes of the same edit, in every program.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use binarycif::{Category, Column, Format, Gzip, Numbers};

use super::built::{built, faults, load};
use crate::corpus::binarycif::{encode, read_gunzipped, text_files, to_text};
use crate::peers::Peers;
use crate::{table, workspace};

/// Drops the waters, renames the first chain, and gives two atoms of three a new B-factor.
fn edit(atoms: &mut Category<'_>) -> Result<()> {
    let strings = |atoms: &Category<'_>, name| -> Result<_> {
        Ok(atoms.column(name).context(name)?.to_strings()?)
    };
    let residues = strings(atoms, "label_comp_id")?;
    atoms.retain_rows(|row| residues.get(row) != Some("HOH"))?;
    let chains = strings(atoms, "auth_asym_id")?;
    let rename = |chain| {
        if Some(chain) == chains.get(0) {
            "Z"
        } else {
            chain
        }
    };
    atoms.assign(Column::new(
        "auth_asym_id",
        Vec::from_iter(chains.iter().map(rename)),
    )?)?;
    let mut b_factors = atoms.column("B_iso_or_equiv").context("no B")?.to_f64()?;
    for (row, b_factor) in b_factors
        .iter_mut()
        .enumerate()
        .filter(|(row, _)| row % 3 > 0)
    {
        *b_factor = (row % 400) as f64 / 4.0;
    }
    Ok(atoms.assign(Column::new("B_iso_or_equiv", b_factors)?)?)
}

struct Case {
    source: PathBuf,
    text: PathBuf,
    binary: PathBuf,
    /// gemmi's text of the same edit.
    expected: PathBuf,
}

impl Case {
    fn new(source: &Path, stem: &Path) -> Result<Self> {
        let bytes = read_gunzipped(source)?;
        let mut file = binarycif::decode(&bytes)?;
        let atoms = file.blocks_mut()[0].category_mut("atom_site");
        edit(atoms.context("no atoms")?)?;
        let [text, binary, expected] =
            ["cif", "bcif.gz", "expected.cif"].map(|ending| stem.with_extension(ending));
        let packed = encode(&file, Format::Binary, Gzip::Yes, Numbers::Exact)?;
        let direct = to_text(&file)?;
        ensure!(
            to_text(&binarycif::decode(&packed)?)? == direct,
            "the binary gives another text"
        );
        fs::write(&text, direct)?;
        fs::write(&binary, packed)?;
        Ok(Self {
            source: source.into(),
            text,
            binary,
            expected,
        })
    }

    fn ours(&self, program: &str) -> &PathBuf {
        match program {
            "gemmi" => &self.text,
            _ => &self.binary,
        }
    }
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let (scratch, mut cases) = (tempfile::tempdir()?, Vec::new());
    for (index, source) in text_files(&corpus.join("binarycif/py-mmcif"))?
        .iter()
        .enumerate()
    {
        let case = Case::new(source, &scratch.path().join(index.to_string()));
        cases.push(case.with_context(|| source.display().to_string())?);
    }
    ensure!(!cases.is_empty(), "the corpus has no entries to edit");
    let paths = cases
        .iter()
        .flat_map(|it| [&it.source, &it.text, &it.expected]);
    workspace::output(peers.script("edit_by_gemmi.py").args(paths))?;

    let mut rows = Vec::new();
    for program in ["PyMOL", "Biopython", "biotite", "gemmi"] {
        let paths = cases.iter().flat_map(|it| [it.ours(program), &it.expected]);
        load(program, &Vec::from_iter(paths), peers)?;
        for case in &cases {
            let expected = built(program, &case.expected)?;
            let faults = faults(&expected, &built(program, case.ours(program))?);
            let name = case.source.display();
            ensure!(
                faults.is_empty(),
                "{program} on the edited {name}: {faults:?}"
            );
        }
        rows.push([program.into(), cases.len().to_string()]);
    }
    table::print(["program", "edited entries as from gemmi's edit"], &rows);
    Ok(())
}
