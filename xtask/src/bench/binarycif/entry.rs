//! A giant entry and a small one, beside Mol* and biotite.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use binarycif::{Block, Category, Column, File};

use crate::bench::peer::time_peer;
use crate::bench::report::mebibytes;
use crate::bench::{Bench, Measurement, Report};
use crate::corpus::binarycif::{read_gunzipped, to_text};
use crate::workspace;

const DECODE: &str = "decode every column";
const ENCODE: &str = "text → .bcif";

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let corpus = bench.args.corpus.join("binarycif");
    let binary = read_gunzipped(&corpus.join("molstar/9a2f.bcif.gz"))?;
    let file = binarycif::decode(&binary)?;
    let large = Entry::new(bench, "9a2f", &binary, &to_text(&file)?)?;
    let ours = large.measure_ours(bench, report)?;
    let [(_, decode), (_, encode), ..] = ours;
    if let Some(seconds) = large.peers_decode(bench, report) {
        report.at_least(
            "9a2f, decode: speed over the faster of biotite and Mol*",
            seconds / decode.seconds,
            4.0,
        );
    }
    large.judge_encoding(encode, bench, report)?;
    large.measure_header(bench, report)?;

    // Mol* neither lines up its columns nor writes last zeros, which makes other work of its text.
    if let Some(mut command) = bench.args.peers.molstar("text") {
        let (name, text) = ("9a2f in Mol*'s text", bench.path("molstar.cif"));
        workspace::output(command.args([&large.binary, &text]))?;
        let encode = bench.convert(&text, &bench.path("out.bcif"), &[])?;
        let entry = Entry {
            name,
            text,
            ..large
        };
        report.row(&entry.label(ENCODE), "deltapack", encode);
        entry.judge_encoding(encode, bench, report)?;
    }

    let tenth = tenth_of_the_atoms(&file)?;
    let tenth = Entry::new(
        bench,
        "a tenth of 9a2f",
        &binarycif::encode(&tenth)?,
        &to_text(&tenth)?,
    )?;
    for ((task, small), (_, large)) in tenth.measure_ours(bench, report)?.into_iter().zip(ours) {
        report.growth(task, small, large, 10.0);
    }

    let [binary, text] = ["py-mmcif/1aki.bcif", "py-mmcif/1aki.cif.gz"]
        .map(|name| read_gunzipped(&corpus.join(name)));
    let small = Entry::new(bench, "1aki", &binary?, &text?)?;
    small.measure_ours(bench, report)?;
    small.peers_decode(bench, report);
    small.molstar_encodes(bench, report)?;
    Ok(())
}

/// One structure in both formats.
struct Entry {
    name: &'static str,
    binary: PathBuf,
    text: PathBuf,
}

impl Entry {
    fn new(bench: &Bench, name: &'static str, binary: &[u8], text: &[u8]) -> Result<Self> {
        let save = |extension: &str, bytes| bench.save(&format!("{name}.{extension}"), bytes);
        Ok(Self {
            name,
            binary: save("bcif", binary)?,
            text: save("cif", text)?,
        })
    }

    /// Measures each task on all threads and on one, and returns the former.
    fn measure_ours(
        &self,
        bench: &Bench,
        report: &mut Report,
    ) -> Result<[(&'static str, Measurement); 4]> {
        let tasks = [
            (DECODE, &self.binary, None),
            (ENCODE, &self.text, Some("out.bcif")),
            ("text → .bcif.gz", &self.text, Some("out.bcif.gz")),
            (".bcif → text", &self.binary, Some("out.cif")),
        ];
        let mut results = [("", Measurement::default()); 4];
        for ((task, input, output), result) in tasks.into_iter().zip(&mut results) {
            let measure = |flags: &[&str]| match output {
                Some(output) => bench.convert(input, &bench.path(output), flags),
                None => bench.measure(bench.deltapack("check", &[input]).args(flags), None),
            };
            let (all, one) = (measure(&[])?, measure(&["--threads", "1"])?);
            report.row(&self.label(task), "deltapack", all);
            report.row(&self.label(task), "deltapack, one thread", one);
            *result = (task, all);
        }
        Ok(results)
    }

    /// Reading all but the atoms, beside the least that any reader of text must do.
    fn measure_header(&self, bench: &Bench, report: &mut Report) -> Result<()> {
        let task = self.label("read the text without _atom_site");
        let mut ours = bench.deltapack("check", &[&self.text]);
        report.row(
            &task,
            "deltapack",
            bench.measure(ours.args(["--drop", "atom_site"]), None)?,
        );
        if let Ok(lines) = bench.measure(
            std::process::Command::new("wc").arg("-l").arg(&self.text),
            None,
        ) {
            report.row(&self.label("count the lines of the text"), "wc -l", lines);
        }
        Ok(())
    }

    /// The seconds that the faster peer takes to decode, if both are there.
    fn peers_decode(&self, bench: &Bench, report: &mut Report) -> Option<f64> {
        let peers = &bench.args.peers;
        let mut times = Vec::new();
        for (peer, command, remedy) in [
            (
                "biotite",
                Some(peers.script("time_biotite.py")),
                "pass --python with a Python that has it",
            ),
            ("Mol*", peers.molstar("decode"), "pass --molstar DIR"),
        ] {
            let measured =
                command.and_then(|command| time_peer(bench, command, &[&self.binary]).ok());
            match measured {
                Some(measured) => report.row(
                    &self.label(DECODE),
                    &format!("{peer}, in process"),
                    measured,
                ),
                None => report.missing(&self.label(peer), remedy),
            }
            times.push(measured.map(|measured| measured.seconds));
        }
        times[0].zip(times[1]).map(|(a, b)| a.min(b))
    }

    /// The seconds that Mol* takes to convert the text, if it is there.
    fn molstar_encodes(&self, bench: &Bench, report: &mut Report) -> Result<Option<f64>> {
        let Some(command) = bench.args.peers.molstar("convert") else {
            return Ok(None);
        };
        let output = bench.path("molstar.bcif");
        let mut measured = time_peer(bench, command, &[&self.text, &output])?;
        measured.output_size = Some(fs::metadata(output)?.len());
        report.row(&self.label(ENCODE), "Mol* cif2bcif, in process", measured);
        Ok(Some(measured.seconds))
    }

    fn judge_encoding(&self, ours: Measurement, bench: &Bench, report: &mut Report) -> Result<()> {
        let name = self.name;
        if let Some(seconds) = self.molstar_encodes(bench, report)? {
            report.at_least(
                &format!("{name}, {ENCODE}: speed over Mol*"),
                seconds / ours.seconds,
                10.0,
            );
        }
        if let Some(bytes) = ours.peak_memory {
            report.at_most(
                &format!("{name}, {ENCODE}: peak MiB"),
                mebibytes(bytes),
                250.0,
            );
        }
        Ok(())
    }

    fn label(&self, task: &str) -> String {
        format!("{}: {task}", self.name)
    }
}

/// The first tenth of `_atom_site`, spelled as in `file`, with the other categories whole.
fn tenth_of_the_atoms(file: &File<'_>) -> Result<File<'static>> {
    let block = file.blocks().first().context("the entry has no block")?;
    let mut categories = block.categories().to_vec();
    for category in categories
        .iter_mut()
        .filter(|category| category.name() == "_atom_site")
    {
        let rows = category.row_count() / 10;
        let shorten = |column: &Column<'_>| {
            let strings = binarycif::Strings::new(column.to_strings()?.iter().take(rows))?;
            match column.decode()?.mask {
                Some(mask) => {
                    Column::masked(column.name().to_owned(), strings, mask[..rows].to_vec())
                }
                None => Column::new(column.name().to_owned(), strings),
            }
        };
        let columns = category.columns().iter().map(shorten);
        *category = Category::new("_atom_site", columns.collect::<Result<_, _>>()?)?;
    }
    // Reading it as text gives the numbers their types again.
    let text = to_text(&File::new(vec![Block::new(block.name(), categories)]))?;
    Ok(binarycif::decode(&text)?.try_into_owned()?)
}
