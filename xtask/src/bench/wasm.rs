//! The JavaScript package beside Mol*, in Node.

use anyhow::Result;

use super::peer::time_peer;
use super::{Bench, Report};
use crate::corpus::binarycif::read_gunzipped;
use crate::{wasm, workspace};

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    wasm::run(&bench.args.toolchain)?;
    let entry = read_gunzipped(&bench.args.corpus.join("binarycif/molstar/9a2f.bcif.gz"))?;
    let entry = bench.save("9a2f.bcif", &entry)?;

    let task = "9a2f: every column into JavaScript";
    let time = |method: &str| {
        let mut script = bench.args.peers.script("time_wasm.mjs");
        script.arg(workspace::built("npm")).arg(method);
        time_peer(bench, script, &[&entry])
    };
    let (ours, by_rows) = (time("toTyped")?, time("toArray")?);
    report.row(task, "deltapack, strings as codes", ours);
    report.row(task, "deltapack, a string for each row", by_rows);
    let Some(molstar) = bench.args.peers.molstar("decode") else {
        report.missing("Mol*", "pass --molstar");
        return Ok(());
    };
    let theirs = time_peer(bench, molstar, &[&entry])?;
    report.row(task, "Mol*, a string for each row", theirs);
    let what = format!("{task}: speed over Mol*");
    report.at_least(&what, theirs.seconds / ours.seconds, 3.0);
    report.figure(
        &format!("{what}, with a string for each row"),
        theirs.seconds / by_rows.seconds,
    );
    Ok(())
}
