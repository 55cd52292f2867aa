//! Other programs read the CIF that we write, and must see the values and types that we see.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use binarycif::{Array, Column, ErrorKind, File, Format, Gzip, ItemType, Mask, Numbers, Values};
use serde_json::Value;

use crate::corpus::binarycif::{encode, read_gunzipped, text_files, to_text};
use crate::peers::Peers;
use crate::{table, workspace};

#[derive(Clone, Copy, PartialEq)]
enum Reader {
    Molstar,
    Biotite,
    PyMmcif,
    PythonIhm,
    Gemmi,
}

impl Reader {
    const ALL: [Self; 5] = [
        Self::Molstar,
        Self::Biotite,
        Self::PyMmcif,
        Self::PythonIhm,
        Self::Gemmi,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Molstar => "Mol*",
            Self::Biotite => "biotite",
            Self::PyMmcif => "py-mmcif",
            Self::PythonIhm => "python-ihm",
            Self::Gemmi => "gemmi",
        }
    }

    /// Whether the reader misreads `text` in any writer's file, its own included.
    fn always_misreads(self, text: &str) -> bool {
        match self {
            // It counts string offsets in UTF-16 units, and garbles what takes two.
            Self::Molstar => text.chars().any(|c| c.len_utf16() > 1),
            // It counts string offsets in bytes.
            Self::PythonIhm => !text.is_ascii(),
            Self::Biotite | Self::PyMmcif | Self::Gemmi => false,
        }
    }
}

/// A text file of the corpus, and the files made of it.
struct Case {
    name: String,
    file: File<'static>,
    /// The source, unchanged, and our text of it by way of BinaryCIF.
    texts: [PathBuf; 2],
    /// BinaryCIF with the chains for a plain and for a gzipped target.
    binaries: [PathBuf; 2],
    text: String,
}

impl Case {
    /// `None` for a file that BinaryCIF cannot hold. Save frames are for `star.rs` to compare.
    fn new(source_path: &Path, scratch: &Path, index: usize) -> Result<Option<Self>> {
        let source = read_gunzipped(source_path)?;
        let file = match binarycif::decode(&source) {
            Err(error) if matches!(error.kind(), ErrorKind::Unrepresentable(_)) => return Ok(None),
            other => other?.try_into_owned()?,
        };
        let save = |suffix: &str, bytes: &[u8]| {
            let path = scratch.join(format!("{index}.{suffix}"));
            fs::write(&path, bytes).map(|()| path)
        };
        let plain = encode(&file, Format::Binary, Gzip::No, Numbers::Exact)?;
        let for_gzip = encode(&file, Format::Binary, Gzip::Later, Numbers::Exact)?;
        Ok(Some(Self {
            name: source_path.display().to_string(),
            texts: [
                save("source.cif", &source)?,
                save("cif", &to_text(&binarycif::decode(&plain)?)?)?,
            ],
            binaries: [save("bcif", &plain)?, save("for-gzip.bcif", &for_gzip)?],
            text: String::from_utf8(source)?,
            file,
        }))
    }

    fn inputs(&self, reader: Reader) -> &[PathBuf] {
        if reader == Reader::Gemmi {
            &self.texts
        } else {
            &self.binaries
        }
    }
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut cases = Vec::new();
    for (index, path) in text_files(&corpus.join("binarycif"))?.iter().enumerate() {
        cases.extend(
            Case::new(path, scratch.path(), index).with_context(|| path.display().to_string())?,
        );
    }
    ensure!(!cases.is_empty(), "the corpus has no text files");

    let (mut rows, mut failures) = (Vec::new(), 0);
    for reader in Reader::ALL {
        let mut command = match reader {
            Reader::Molstar => peers.molstar("read").context("Mol* needs --molstar DIR")?,
            _ => {
                let mut command = peers.script("read_cif.py");
                command.arg(reader.name());
                command
            }
        };
        let inputs = cases
            .iter()
            .flat_map(|case| case.inputs(reader).iter().map(move |path| (case, path)));
        workspace::output(command.args(inputs.clone().map(|(_, path)| path)))?;
        let (mut agreed, mut excused, mut failed) = (0, 0, 0);
        for (case, path) in inputs {
            match compare(&case.file, path, reader) {
                Ok(()) => agreed += 1,
                Err(_) if reader.always_misreads(&case.text) => excused += 1,
                Err(error) => {
                    println!("FAILED {} on {}: {error:#}", reader.name(), case.name);
                    failed += 1;
                }
            }
        }
        rows.push([
            reader.name().into(),
            agreed.to_string(),
            excused.to_string(),
            failed.to_string(),
        ]);
        failures += failed;
    }
    table::print(
        [
            "reader",
            "files with equal values",
            "with characters that it always misreads",
            "failed",
        ],
        &rows,
    );
    ensure!(failures == 0, "{failures} files were misread");
    Ok(())
}

/// Compares `file` with what `reader` saw in `path`.
fn compare(file: &File<'_>, path: &Path, reader: Reader) -> Result<()> {
    let json = workspace::read(Path::new(&format!("{}.json", path.display())))?;
    let blocks = match serde_json::from_slice(&json)? {
        Value::Array(blocks) => blocks,
        message => bail!("{message}"),
    };
    ensure!(
        blocks.len() == file.blocks().len(),
        "it sees {} blocks",
        blocks.len()
    );
    for (block, mut seen) in file.blocks().iter().zip(blocks) {
        let seen = seen.as_object_mut().context("a block is not an object")?;
        for category in block.categories() {
            for column in category.columns() {
                let tag = category.tag(column).to_lowercase();
                let cells = seen.remove(&tag).unwrap_or_default();
                compare_cells(
                    column,
                    ItemType::of(&tag),
                    cells.as_array().map_or(&[], Vec::as_slice),
                    reader,
                )
                .context(tag)?;
            }
        }
        ensure!(seen.is_empty(), "it sees {} more columns", seen.len());
    }
    Ok(())
}

fn compare_cells(
    column: &Column<'_>,
    item_type: ItemType,
    seen: &[Value],
    reader: Reader,
) -> Result<()> {
    ensure!(
        seen.len() == column.row_count(),
        "it sees {} rows",
        seen.len()
    );
    let Array {
        values,
        mask: masks,
        ..
    } = column.decode_as(item_type)?;
    let is_strings = matches!(values, Values::Strings(_)) || reader == Reader::Gemmi;
    for (row, (text, seen)) in column.to_strings()?.iter().zip(seen).enumerate() {
        let mask = masks.as_ref().map_or(Mask::Present, |masks| masks[row]);
        let is_near = |number: Option<f64>, error: f64| {
            let pair = number.zip(text.parse::<f64>().ok());
            pair.is_some_and(|(seen, ours)| (seen - ours).abs() <= error * ours.abs())
        };
        let is_equal = match (mask, seen) {
            (Mask::Inapplicable, Value::Bool(false)) | (Mask::Unknown, Value::Null) => true,
            // py-mmcif hands over masks as these two strings.
            (Mask::Present, Value::Bool(false)) => reader == Reader::PyMmcif && text == ".",
            (Mask::Present, Value::Null) => reader == Reader::PyMmcif && text == "?",
            (Mask::Present, Value::String(seen)) if is_strings => seen == text,
            // python-ihm hands over integers as strings.
            (Mask::Present, Value::String(seen)) => {
                reader == Reader::PythonIhm && is_near(seen.parse().ok(), 0.0)
            }
            // Mol* multiplies by the reciprocal of a FixedPoint factor.
            (Mask::Present, Value::Number(number)) => {
                !is_strings && is_near(number.as_f64(), 2.0 * f64::EPSILON)
            }
            _ => false,
        };
        ensure!(is_equal, "row {} is {seen}, not {text:?}", row + 1);
    }
    Ok(())
}
