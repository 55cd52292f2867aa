//! What people hold in bulk, beside gemmi: ordinary entries, and one file of many blocks.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::dictionary;
use crate::bench::peer::time_peer;
use crate::bench::report::mebibytes;
use crate::bench::{Bench, Measurement, Report};
use crate::corpus::binarycif::{read_gunzipped, text_files};

const MAX_MEBIBYTES: f64 = 128.0;

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    entries(bench, report)?;
    many_blocks(bench, report)
}

fn entries(bench: &Bench, report: &mut Report) -> Result<()> {
    let folder = bench.args.corpus.join("binarycif/py-mmcif");
    let gzipped = text_files(&folder)?;
    ensure!(
        gzipped.len() == 14,
        "the targets are for the 14 entries of {}",
        folder.display()
    );
    let unpack = |(index, path): (usize, &PathBuf)| {
        bench.save(&format!("{index}.cif"), &read_gunzipped(path)?)
    };
    let plain = gzipped
        .iter()
        .enumerate()
        .map(unpack)
        .collect::<Result<Vec<_>>>()?;
    let [gzipped, plain] =
        [&gzipped, &plain].map(|paths| Vec::from_iter(paths.iter().map(PathBuf::as_path)));

    let task = "14 entries: read plain text";
    let ours = bench.measure(
        bench.deltapack("check", &plain).args(["--threads", "1"]),
        None,
    )?;
    report.row(task, "deltapack, one thread", ours);
    if let Some(gemmi) = gemmi(bench, &plain, task, report) {
        report.at_least(
            &format!("{task}, one thread: speed over gemmi"),
            gemmi / ours.seconds,
            7.0,
        );
    }

    for (to, max_size) in [("bcif", 3_000_000.0), ("bcif.gz", 883_000.0)] {
        let (task, out_dir) = (format!("14 entries: .cif.gz → .{to}"), bench.path(to));
        let mut command = bench.deltapack("convert", &gzipped);
        command
            .args(["--threads", "1", "--to", to, "--out-dir"])
            .arg(&out_dir);
        let ours = bench.measure(&command, Some(&out_dir))?;
        report.row(&task, "deltapack, one thread", ours);
        report.at_most(
            &format!("14 entries as .{to}: bytes"),
            ours.output_size.unwrap_or(u64::MAX) as f64,
            max_size,
        );
        if to == "bcif.gz"
            && let Some(gemmi) = gemmi(bench, &gzipped, "14 entries: read .cif.gz", report)
        {
            report.at_least(
                &format!("{task}, one thread: speed over gemmi's reading"),
                gemmi / ours.seconds,
                1.0,
            );
        }
    }
    Ok(())
}

fn many_blocks(bench: &Bench, report: &mut Report) -> Result<()> {
    let blocks = if bench.args.quick { 2_000 } else { 20_000 };
    let text = bench.save("dictionary.cif", dictionary::generate(blocks).as_bytes())?;
    report.figure(
        "dictionary: bytes of text",
        fs::metadata(&text)?.len() as f64,
    );
    let task = "dictionary: read plain text";
    let check = |path: &Path, flags: &[&str]| {
        bench.measure(bench.deltapack("check", &[path]).args(flags), None)
    };
    let (all, one) = (check(&text, &[])?, check(&text, &["--threads", "1"])?);
    record(task, all, report);
    report.row(task, "deltapack, one thread", one);
    if let Some(gemmi) = gemmi(bench, &[&text], task, report) {
        report.at_least(
            &format!("{task}: speed over gemmi"),
            gemmi / all.seconds,
            3.0,
        );
        report.figure(
            &format!("{task}, one thread: speed over gemmi"),
            gemmi / one.seconds,
        );
    }
    let (packed, back) = (bench.path("dictionary.bcif.gz"), bench.path("back.cif"));
    record(
        "dictionary: text → .bcif.gz",
        bench.convert(&text, &packed, &[])?,
        report,
    );
    record(
        "dictionary: .bcif.gz → text",
        bench.convert(&packed, &back, &[])?,
        report,
    );
    [text, packed, back].iter().try_for_each(fs::remove_file)?;
    Ok(())
}

fn record(task: &str, ours: Measurement, report: &mut Report) {
    report.row(task, "deltapack", ours);
    if let Some(bytes) = ours.peak_memory {
        report.at_most(
            &format!("{task}: peak MiB"),
            mebibytes(bytes),
            MAX_MEBIBYTES,
        );
    }
}

/// The seconds that gemmi takes to read `files`, if it is there.
fn gemmi(bench: &Bench, files: &[&Path], task: &str, report: &mut Report) -> Option<f64> {
    let measured = time_peer(bench, bench.args.peers.script("time_gemmi.py"), files).ok();
    match measured {
        Some(measured) => report.row(task, "gemmi, in process", measured),
        None => report.missing(
            &format!("{task}: gemmi"),
            "pass --python with a Python that has it",
        ),
    }
    measured.map(|measured| measured.seconds)
}
