//! A torus with normals, beside VTK's exporter, the system's zlib and assimp.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::glb;
use crate::bench::{Bench, Measurement, Report};
use crate::workspace;

const TRIANGLES: u32 = 1_000_000;

/// The smaller mesh has a tenth of the triangles.
const GROWTH: u32 = 10;

const CHECK: &str = "check .x3db";
const TO_BINARY: &str = "XML to .x3db";
const TO_XML: &str = ".x3db to XML";
const TASKS: [&str; 3] = [CHECK, TO_BINARY, TO_XML];

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let small = match Mesh::export(bench, TRIANGLES / GROWTH) {
        Ok(mesh) => mesh,
        Err(error) => {
            eprintln!("{error:#}");
            report.missing(
                "VTK, which makes the mesh",
                "pass --python with a Python that has it",
            );
            return Ok(());
        }
    };
    let on_small = small.compare(bench, report)?;
    let glb_of_small = glb::compare(bench, report, &small)?;
    if bench.args.quick {
        return Ok(());
    }
    let mesh = Mesh::export(bench, TRIANGLES)?;
    let ours = mesh.compare(bench, report)?;
    for (task, measured) in TASKS
        .into_iter()
        .zip(mesh.measure(bench, &["--threads", "1"])?)
    {
        report.row(&mesh.label(task), "deltapack, one thread", measured);
    }

    let speed = |task: usize| mesh.peer[task].1.seconds / ours[task].seconds;
    report.at_least("check: speed against zlib's inflate alone", speed(0), 1.0);
    report.at_least("XML to .x3db: speed against VTK's export", speed(1), 1.5);
    let [size, limit] = [ours[1], mesh.peer[1].1].map(|each| each.output_size.unwrap_or(0) as f64);
    report.at_most("XML to .x3db: bytes, with VTK's as the target", size, limit);
    report.at_least(".x3db to XML: speed against VTK's export", speed(2), 4.0);
    for ((task, small), large) in TASKS.into_iter().zip(on_small).zip(ours) {
        report.growth(task, small, large, GROWTH.into());
    }
    let glb = glb::compare(bench, report, &mesh)?;
    glb.judge(report);
    report.growth(glb::TASK, glb_of_small.ours, glb.ours, GROWTH.into());
    Ok(())
}

/// What VTK exported, and how long the peers took.
pub(super) struct Mesh {
    triangles: u32,
    pub(super) binary: PathBuf,
    pub(super) xml: PathBuf,
    /// For each of [`TASKS`], the peer's name and time.
    peer: [(String, Measurement); 3],
}

impl Mesh {
    fn export(bench: &Bench, triangles: u32) -> Result<Self> {
        let (binary, xml) = (bench.path("vtk.x3db"), bench.path("vtk.x3d"));
        let mut script = bench.args.peers.script("vtk_x3d.py");
        script.args([triangles, bench.args.runs].map(|number| number.to_string()));
        let printed = workspace::output(script.args([&binary, &xml]))?;
        let printed: serde_json::Value = serde_json::from_str(&printed)?;
        let peer = |name: &str, task: &str, output: Option<&PathBuf>| -> Result<_> {
            let seconds = printed["seconds"][task]
                .as_f64()
                .context("the script gave no time")?;
            let version = printed["versions"][name].as_str().unwrap_or_default();
            let mut measured = Measurement::in_process(seconds);
            measured.output_size = output.map(fs::metadata).transpose()?.map(|file| file.len());
            Ok((format!("{name} {version}"), measured))
        };
        let peer = [
            peer("zlib", "inflate", None)?,
            peer("vtk", "binary", Some(&binary))?,
            peer("vtk", "xml", Some(&xml))?,
        ];
        Ok(Self {
            triangles,
            binary,
            xml,
            peer,
        })
    }

    pub(super) fn label(&self, task: &str) -> String {
        format!("{task}, {} triangles", self.triangles)
    }

    fn compare(&self, bench: &Bench, report: &mut Report) -> Result<[Measurement; 3]> {
        let ours = self.measure(bench, &[])?;
        for ((task, ours), (name, theirs)) in TASKS.into_iter().zip(ours).zip(&self.peer) {
            report.row(&self.label(task), "deltapack", ours);
            report.row(&self.label(task), name, *theirs);
        }
        Ok(ours)
    }

    /// Runs each of [`TASKS`], and makes sure that both conversions kept the scene.
    fn measure(&self, bench: &Bench, flags: &[&str]) -> Result<[Measurement; 3]> {
        let (binary, xml) = (bench.path("ours.x3db"), bench.path("ours.x3d"));
        let measured = [
            bench.measure(bench.deltapack("check", &[&self.binary]).args(flags), None)?,
            bench.convert(&self.xml, &binary, flags)?,
            bench.convert(&self.binary, &xml, flags)?,
        ];
        workspace::output(&mut bench.deltapack("diff", &[&self.xml, &binary]))?;
        workspace::output(&mut bench.deltapack("diff", &[&self.binary, &xml]))?;
        Ok(measured)
    }
}
