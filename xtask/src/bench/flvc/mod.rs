//! FLVC beside the reference codec and a plain file copy.

mod formats;
mod landscape;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use self::landscape::Noise;
use super::report::mebibytes;
use super::{Bench, Measurement, Report};
use crate::workspace;

const USUAL: usize = 10_000_000;
const OURS: &str = "deltapack";
const REFERENCE: &str = "reference";

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let reference = bench.args.peers.flvc_reference.as_deref();
    if reference.is_none() {
        report.missing("the reference codec", "pass --flvc-reference PATH");
    }
    let mut suite = Suite {
        bench,
        reference,
        report,
    };
    let usual = suite.usual()?;
    suite.other_landscapes()?;
    suite.models()?;
    if !bench.args.quick {
        suite.large(usual)?;
    }
    formats::run(bench, report)
}

struct Suite<'a> {
    bench: &'a Bench<'a>,
    reference: Option<&'a Path>,
    report: &'a mut Report,
}

/// One task as we do it, and as the reference does if it is there.
type Pair = (Measurement, Option<Measurement>);

/// The least speed and the largest size, over the reference's.
struct Target {
    speed: f64,
    size: f64,
}

impl Suite<'_> {
    /// The landscape both ways. Returns our encoding and our decoding.
    fn usual(&mut self) -> Result<[Measurement; 2]> {
        let [source, ours, theirs, back] =
            ["10m.vl32", "ours.flvc", "theirs.flvc", "back.vl32"].map(|name| self.bench.path(name));
        landscape::write(&source, USUAL, Noise::Channels)?;
        let copy = self
            .bench
            .measure(Command::new("cp").args([&source, &back]), Some(&back))?;
        self.report.row("10M voxels: copy the VL32", "cp", copy);

        let task = "10M voxels: VL32 → FLVC";
        let (encode, peer) = self.both(task, [&source, &ours], [&source, &theirs])?;
        let alone = self.bench.convert(&source, &ours, &["--threads", "1"])?;
        self.report.row(task, "deltapack, one thread", alone);
        if let Some(peer) = peer {
            self.report.at_least(
                "encode: speed over the reference's",
                peer.seconds / encode.seconds,
                6.0,
            );
            if let (Some(ours), Some(theirs)) = (encode.peak_memory, peer.peak_memory) {
                self.report.at_most(
                    "encode: memory over the reference's",
                    ours as f64 / theirs as f64,
                    1.0,
                );
            }
            self.report.at_most(
                "encode: size over the reference's",
                size_ratio(encode, peer)?,
                0.95,
            );
        }

        let task = "10M voxels: FLVC → VL32";
        let (decode, peer) = self.both(task, [&ours, &back], [&theirs, &back])?;
        let alone = self.bench.convert(&ours, &back, &["--threads", "1"])?;
        self.report.row(task, "deltapack, one thread", alone);
        self.ensure_same(&source, &back)?;
        if let Some(peer) = peer {
            self.report.at_least(
                "decode: speed over the reference's",
                peer.seconds / decode.seconds,
                7.0,
            );
            self.ensure_reference_reads(&ours, &source)?;
        }
        if let Some(memory) = decode.peak_memory {
            self.report.at_most("decode: MiB", mebibytes(memory), 32.0);
        }
        self.report.figure(
            "encode: time over the copy's",
            encode.seconds / copy.seconds,
        );
        self.report.figure(
            "decode: time over the copy's",
            decode.seconds / copy.seconds,
        );
        Ok([encode, decode])
    }

    fn other_landscapes(&mut self) -> Result<()> {
        let source = self.bench.path("other.vl32");
        landscape::write_shuffled(&source, USUAL)?;
        self.encode("10M voxels, shuffled", [&source; 2], None)?;
        for (noise, input) in [
            (Noise::Brightness, "10M voxels, noise in brightness only"),
            (Noise::Columns, "10M voxels, a shade for each column"),
        ] {
            landscape::write(&source, USUAL, noise)?;
            let target = Target {
                speed: 9.0,
                size: 1.01,
            };
            self.encode(input, [&source; 2], Some(target))?;
        }
        Ok(fs::remove_file(source)?)
    }

    /// Times a real model, and has the reference read what we make of every one, and of a grid.
    fn models(&mut self) -> Result<()> {
        let (dir, out) = (
            self.bench.args.corpus.join("flvc/models"),
            self.bench.path("out.flvc"),
        );
        let source = dir.join("monu3.vox");
        if !source.exists() {
            self.report.missing("monu3.vox", "pass --corpus DIR");
            return Ok(());
        }
        // The reference crashes on the file itself.
        let list = self.bench.path("monu3.vl32");
        workspace::output(&mut self.bench.deltapack("convert", &[&source, &list]))?;
        let target = Target {
            speed: 6.0,
            size: 1.03,
        };
        self.encode(
            "monu3.vox (reference: as VL32)",
            [&source, &list],
            Some(target),
        )?;
        if self.reference.is_some() {
            let models = fs::read_dir(dir)?.collect::<Result<Vec<_>, _>>()?;
            for model in models.iter().map(fs::DirEntry::path) {
                workspace::output(&mut self.bench.deltapack("convert", &[&model, &out]))?;
                self.ensure_reference_reads(&out, &model)?;
            }
            let grid = self.bench.path("grid.npy");
            workspace::output(
                self.bench
                    .deltapack("convert", &[&source, &grid])
                    .args(["--npy", "grid"]),
            )?;
            workspace::output(&mut self.bench.deltapack("convert", &[&grid, &out]))?;
            self.ensure_reference_reads(&out, &grid)?;
            let what = "models whose FLVC the reference reads to the same voxels";
            self.report.figure(what, models.len() as f64);
        }
        Ok(())
    }

    fn large(&mut self, usual: [Measurement; 2]) -> Result<()> {
        let [source, file, back] =
            ["100m.vl32", "100m.flvc", "back.vl32"].map(|name| self.bench.path(name));
        landscape::write(&source, 10 * USUAL, Noise::Channels)?;
        let encode = self.bench.convert(&source, &file, &[])?;
        fs::remove_file(source)?;
        let decode = self.bench.convert(&file, &back, &[])?;
        self.report.row("100M voxels: VL32 → FLVC", OURS, encode);
        self.report.row("100M voxels: FLVC → VL32", OURS, decode);
        for (task, usual, large) in [("encode", usual[0], encode), ("decode", usual[1], decode)] {
            let what = format!("{task}: time per voxel at 100M over that at 10M");
            self.report
                .at_most(&what, large.seconds / usual.seconds / 10.0, 1.15);
            if let (Some(usual), Some(large)) = (usual.peak_memory, large.peak_memory) {
                let what = format!("{task}: memory per voxel at 100M over that at 10M");
                self.report
                    .figure(&what, large as f64 / usual as f64 / 10.0);
            }
        }
        Ok(())
    }

    /// Measures one conversion by each program, given its input and output.
    fn both(&mut self, task: &str, [from, to]: [&Path; 2], theirs: [&Path; 2]) -> Result<Pair> {
        let ours = self.bench.convert(from, to, &[])?;
        self.report.row(task, OURS, ours);
        let Some(command) = self.reference_command(theirs) else {
            return Ok((ours, None));
        };
        let peer = self.bench.measure(&command, Some(theirs[1]))?;
        self.report.row(task, REFERENCE, peer);
        Ok((ours, Some(peer)))
    }

    /// Compares the two encoders on an input, given as each reads it.
    fn encode(&mut self, input: &str, sources: [&Path; 2], target: Option<Target>) -> Result<()> {
        let out = self.bench.path("out.flvc");
        let [ours, theirs] = sources.map(|source| [source, &out]);
        if let (ours, Some(peer)) = self.both(&format!("{input} → FLVC"), ours, theirs)? {
            let what = |figure| format!("{input}: {figure} over the reference's");
            let (speed, size) = (peer.seconds / ours.seconds, size_ratio(ours, peer)?);
            if let Some(target) = target {
                self.report.at_least(&what("speed"), speed, target.speed);
                self.report.at_most(&what("size"), size, target.size);
            } else {
                self.report.figure(&what("speed"), speed);
                self.report.figure(&what("size"), size);
            }
        }
        Ok(())
    }

    fn reference_command(&self, [from, to]: [&Path; 2]) -> Option<Command> {
        let mut command = Command::new(self.reference?);
        command.arg("-i").arg(from).arg("-o").arg(to);
        Some(command)
    }

    fn ensure_reference_reads(&self, file: &Path, original: &Path) -> Result<()> {
        let decoded = self.bench.path("decoded.vl32");
        let mut command = self
            .reference_command([file, &decoded])
            .context("there is no reference")?;
        workspace::output(&mut command)?;
        self.ensure_same(original, &decoded)
    }

    fn ensure_same(&self, a: &Path, b: &Path) -> Result<()> {
        workspace::output(&mut self.bench.deltapack("diff", &[a, b]))
            .map(drop)
            .with_context(|| format!("{} does not come back the same", a.display()))
    }
}

fn size_ratio(ours: Measurement, peer: Measurement) -> Result<f64> {
    let sizes = ours.output_size.zip(peer.output_size);
    let (ours, theirs) = sizes.context("no file was written")?;
    Ok(ours as f64 / theirs as f64)
}
