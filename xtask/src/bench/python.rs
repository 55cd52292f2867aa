//! The Python package beside gemmi and biotite, in one process.

use anyhow::{Context, Result, ensure};

use super::{Bench, Measurement, Report};
use crate::corpus::binarycif::{read_gunzipped, text_files};
use crate::workspace;

/// Each task's key in the script's answer, its name, its peer, and the ratio to reach.
const TASKS: [(&str, &str, &str, f64); 3] = [
    (
        "text",
        "coordinates and elements from text",
        "gemmi.cif.read alone",
        4.0,
    ),
    (
        "binary",
        "coordinates and elements from .bcif",
        "biotite",
        5.0,
    ),
    ("columns", "every column of .bcif", "biotite", 5.0),
];

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let entries = text_files(&bench.args.corpus.join("binarycif/py-mmcif"))?;
    ensure!(
        entries.len() == 14,
        "the targets are for the corpus's 14 entries"
    );
    for (index, text) in entries.iter().enumerate() {
        bench.save(&format!("{index}.cif"), &read_gunzipped(text)?)?;
        let binary = text.with_extension("").with_extension("bcif");
        bench.save(&format!("{index}.bcif"), &workspace::read(&binary)?)?;
    }

    // The package of this checkout is measured, whatever the Python has installed.
    let (peers, package) = (&bench.args.peers, bench.path("package"));
    let mut pip = peers.python();
    pip.args(["-m", "pip", "install", "--quiet", "--no-deps", "--target"]);
    workspace::run(pip.arg(&package).arg(workspace::root()))?;
    let mut script = peers.script("time_python.py");
    script.env("PYTHONPATH", package);
    script
        .arg(bench.args.runs.to_string())
        .arg(bench.scratch.path());
    let answer = workspace::output(&mut script)
        .context("pass --python with a Python that has gemmi and biotite")?;
    let answer: serde_json::Value = serde_json::from_str(&answer)?;

    for (key, task, peer, target) in TASKS {
        let seconds = |program: &str| answer[format!("{key}/{program}")].as_f64();
        let (ours, theirs) = seconds("ours")
            .zip(seconds("peer"))
            .context("a time is missing")?;
        report.row(task, "deltapack", Measurement::in_process(ours));
        report.at_least(&format!("{task}: speed over {peer}"), theirs / ours, target);
        if let Some(whole) = seconds("whole") {
            report.row(
                task,
                "deltapack, without `categories`",
                Measurement::in_process(whole),
            );
            report.figure(
                &format!("{task}: the same without `categories`"),
                theirs / whole,
            );
        }
        report.row(task, peer, Measurement::in_process(theirs));
    }
    Ok(())
}
