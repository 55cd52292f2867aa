//! The Python package beside its peers, in one process.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Bench, Measurement, Report};
use crate::corpus::binarycif::{read_gunzipped, text_files};
use crate::workspace;

/// A task's name, its key in the script's answer, and the ratio to reach on all entries and on those
/// of one model, which have fewer atoms to their header. Then the same task of a peer.
type Task = (&'static str, &'static str, f64, Option<f64>, Peer);
/// Its name, and its key.
type Peer = (&'static str, &'static str);

const READ: &str = "gemmi.cif.read";

#[rustfmt::skip]
const TASKS: [Task; 7] = [
    ("atoms from text", "text", 12.0, Some(10.0), (READ, "gemmi")),
    ("atoms from gemmi's text", "spaced", 7.0, Some(6.0), (READ, "gemmi/spaced")),
    ("atoms from our .bcif", "binary", 22.0, Some(20.0), ("gemmi.cif.read of the text", "gemmi")),
    ("write text from our .bcif", "write", 1.0, None, ("gemmi's write_file", "gemmi/write")),
    ("check the text", "check", 7.0, None, (READ, "gemmi")),
    ("atoms from the PDB's .bcif", "pdb", 5.0, None, ("biotite", "biotite")),
    ("every column of the PDB's .bcif", "columns", 5.0, None, ("biotite", "biotite/columns")),
];

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let entries = text_files(&bench.args.corpus.join("binarycif/py-mmcif"))?;
    ensure!(
        entries.len() == 14,
        "the targets are for the corpus's 14 entries"
    );
    for (index, text) in entries.iter().enumerate() {
        let plain = read_gunzipped(text)?;
        let ours = binarycif::encode(&binarycif::decode(&plain)?)?;
        let theirs = workspace::read(&text.with_extension("").with_extension("bcif"))?;
        for (ending, bytes) in [("cif", plain), ("ours.bcif", ours), ("pdb.bcif", theirs)] {
            bench.save(&format!("{index}.{ending}"), &bytes)?;
        }
    }

    // The package of this checkout is measured, whatever the Python has installed.
    let (peers, package) = (&bench.args.peers, bench.path("package"));
    let mut pip = peers.python();
    pip.args(["-m", "pip", "install", "--quiet", "--no-deps", "--target"]);
    workspace::run(pip.arg(&package).arg(workspace::root()))?;
    let answer = ask(bench, "time_python.py", &package, "gemmi and biotite")?;

    for (task, key, of_all, of_single, (peer, peers_key)) in TASKS {
        for (group, label, target) in [
            ("all", "14 entries", Some(of_all)),
            ("single", "the 12 of one model", of_single),
        ] {
            let Some(target) = target else { continue };
            let seconds = |key: &str| answer[group][key].as_f64().context("a time is missing");
            let (task, ours, theirs) = (
                format!("{label}: {task}"),
                seconds(key)?,
                seconds(peers_key)?,
            );
            report.row(&task, "deltapack", Measurement::in_process(ours));
            report.row(&task, peer, Measurement::in_process(theirs));
            report.at_least(&format!("{task}: speed over {peer}"), theirs / ours, target);
        }
    }
    star_table(bench, &package, report)?;
    super::grid::run(bench, &package, report)?;
    super::scan::run(bench, &entries, &package, report)
}

fn star_table(bench: &Bench, package: &Path, report: &mut Report) -> Result<()> {
    let answer = ask(bench, "time_star.py", package, "starfile")?;
    let seconds = |key: &str| answer[key].as_f64().context("a time is missing");
    let (task, ours, theirs) = (
        "200,000 particles into pandas",
        seconds("ours")?,
        seconds("starfile")?,
    );
    report.row(task, "deltapack", Measurement::in_process(ours));
    report.row(task, "starfile", Measurement::in_process(theirs));
    report.at_least(&format!("{task}: speed over starfile"), theirs / ours, 3.0);
    Ok(())
}

/// What a script measures with our `package` and the `peers`, on the files of the scratch folder.
pub(super) fn ask(
    bench: &Bench,
    script: &str,
    package: &Path,
    peers: &str,
) -> Result<serde_json::Value> {
    let mut script = bench.args.peers.script(script);
    script.env("PYTHONPATH", package);
    script
        .arg(bench.args.runs.to_string())
        .arg(bench.scratch.path());
    let answer = workspace::output(&mut script);
    let answer = answer.with_context(|| format!("pass --python with a Python that has {peers}"))?;
    Ok(serde_json::from_str(&answer)?)
}
