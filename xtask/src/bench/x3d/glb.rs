//! A mesh as `.glb`, beside `assimp export`.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::torus::Mesh;
use crate::bench::{Bench, Measurement, Report};
use crate::workspace;

pub(super) const TASK: &str = "to .glb";

pub(super) struct Times {
    pub(super) ours: Measurement,
    one_thread: Measurement,
    from_xml: Measurement,
    assimp: Option<Measurement>,
}

pub(super) fn compare(bench: &Bench, report: &mut Report, mesh: &Mesh) -> Result<Times> {
    let (task, glb) = (mesh.label(TASK), bench.path("ours.glb"));
    let mut convert = |program, input, flags| -> Result<_> {
        let measured = bench.convert(input, &glb, flags)?;
        report.row(&task, program, measured);
        Ok(measured)
    };
    let one = ["--threads", "1"];
    let mut times = Times {
        ours: convert("deltapack", &mesh.binary, &[])?,
        one_thread: convert("deltapack, one thread", &mesh.binary, &one)?,
        from_xml: convert("deltapack, one thread, from XML", &mesh.xml, &one)?,
        assimp: None,
    };
    let assimp = || Command::new(&bench.args.peers.assimp);
    if workspace::output(assimp().arg("version")).is_ok() {
        let theirs = bench.path("assimp.glb");
        let measured = bench.measure(
            assimp().arg("export").args([&mesh.xml, &theirs]),
            Some(&theirs),
        )?;
        ensure!(
            corners(&theirs)? == corners(&glb)?,
            "assimp has other triangles"
        );
        report.row(&task, "assimp, from XML", measured);
        times.assimp = Some(measured);
    }
    Ok(times)
}

impl Times {
    pub(super) fn judge(&self, report: &mut Report) {
        if let (Some(memory), Some(size)) = (self.ours.peak_memory, self.ours.output_size) {
            let share = memory as f64 / size as f64;
            report.at_most(".x3db to .glb: memory against the .glb's size", share, 3.0);
        }
        let Some(assimp) = self.assimp else {
            return report.missing("assimp", "install it, or pass --assimp");
        };
        let speed = |ours: Measurement| assimp.seconds / ours.seconds;
        let what = ".x3db to .glb: speed against assimp from XML, one thread";
        report.at_least(what, speed(self.one_thread), 15.0);
        report.figure(
            "XML to .glb: speed against assimp, one thread",
            speed(self.from_xml),
        );
    }
}

/// Those of the triangles of the file's first mesh.
fn corners(glb: &Path) -> Result<u64> {
    const JSON_START: usize = 20;
    let bytes = fs::read(glb)?;
    let text = bytes.get(JSON_START..).unwrap_or_default();
    let mut values = serde_json::Deserializer::from_slice(text).into_iter();
    let json: serde_json::Value = values.next().context("the .glb has no JSON")??;
    let accessor = json["meshes"][0]["primitives"][0]["indices"].as_u64();
    (accessor.and_then(|at| json["accessors"][at as usize]["count"].as_u64()))
        .context("the .glb has no triangles")
}
