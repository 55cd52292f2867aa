//! An archive as one table, in Python, beside gemmi.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use binarycif::{Format, Gzip, Numbers};

use super::{Bench, Measurement, Report};
use crate::corpus::binarycif::{encode, read_gunzipped};
use crate::workspace;

/// `entries` are the PDB's `.cif.gz`, and `package` is a folder that holds ours.
pub(super) fn run(
    bench: &Bench,
    entries: &[PathBuf],
    package: &Path,
    report: &mut Report,
) -> Result<()> {
    for (index, text) in entries.iter().enumerate() {
        let plain = read_gunzipped(text)?;
        let ours = encode(
            &binarycif::decode(&plain)?,
            Format::Binary,
            Gzip::Yes,
            Numbers::Exact,
        )?;
        bench.save(&format!("{index:04}.bcif.gz"), &ours)?;
        bench.save(&format!("{index:04}.cif.gz"), &workspace::read(text)?)?;
    }
    let answer = super::python::ask(bench, "time_scan.py", package, "polars and duckdb")?;
    let figure = |key: &str| answer[key].as_f64().context("a figure is missing");

    let task = "a tar of 140 entries: eight columns into polars";
    let (gemmi, one, two) = (figure("gemmi")?, figure("one")?, figure("two")?);
    for (program, seconds) in [
        ("deltapack, one core", one),
        ("deltapack, two cores", two),
        ("gemmi.cif.read of the .cif.gz", gemmi),
    ] {
        report.row(task, program, Measurement::in_process(seconds));
    }
    report.at_least(&format!("{task}: speed over gemmi"), gemmi / one, 8.0);
    report.at_least(&format!("{task}: two cores over one"), one / two, 1.6);
    for (key, what) in [
        ("parquet/batches", "Parquet from DuckDB: MiB of our batches"),
        (
            "parquet/process",
            "Parquet from DuckDB: MiB added to the process",
        ),
        (
            "least/process",
            "DuckDB keeps no rows: MiB added to the process",
        ),
    ] {
        for times in [1, 10, 100] {
            let mebibytes = figure(&format!("{key}/{times}"))? / f64::from(1 << 20);
            report.figure(&format!("{} entries, {what}", 140 * times), mebibytes);
        }
    }
    Ok(())
}
