//! The X3D corpus: binary files against their expected XML, and XML through every dialect.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use x3d_fi_encoders::{
    self as x3d, Dialect, DiffOptions, Document, ErrorKind, Event, FieldType, WriteOptions,
};

use super::{Tally, read_tsv};
use crate::workspace;

pub(crate) const BINARY_FOLDERS: [&str; 3] = ["x3db", "vtk", "features"];
pub(crate) const XML_FOLDERS: [&str; 3] = ["xml", "vtk", "features"];

const DIALECTS: [Dialect; 3] = [Dialect::Portable, Dialect::Vtk, Dialect::Standard];
const TOLERANCE: f64 = 1e-3;

pub(super) fn check(dir: &Path, tally: &mut Tally) -> Result<()> {
    for path in files(dir, &BINARY_FOLDERS, "x3db")? {
        let expected = path.with_extension("expected.x3d.gz");
        tally.record(path.display(), decodes_to(&path, &expected, true));
    }
    for path in files(dir, &["finf"], "finf")? {
        // Its twin has a comment more.
        tally.record(
            path.display(),
            decodes_to(&path, &path.with_extension("xml"), false),
        );
    }
    for path in files(dir, &XML_FOLDERS, "x3d")? {
        for dialect in DIALECTS {
            tally.record(
                format!("{} as {dialect}", path.display()),
                survives(&path, dialect),
            );
        }
    }
    for path in files(dir, &["ill-formed"], "x3d")? {
        tally.record(path.display(), is_refused(&path));
    }
    let types = dir.join("tables/field-types.tsv");
    tally.record(
        types.display(),
        read_tsv(&types)?.iter().try_for_each(knows_field),
    );
    Ok(())
}

/// The files with this extension in `folders`, each of which must have one.
pub(crate) fn files(dir: &Path, folders: &[&str], extension: &str) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for folder in folders.iter().map(|folder| dir.join(folder)) {
        let mut paths = workspace::files_below(&folder)?;
        paths.retain(|path| path.extension().is_some_and(|found| found == extension));
        ensure!(
            !paths.is_empty(),
            "{} has no .{extension} file",
            folder.display()
        );
        all.append(&mut paths);
    }
    Ok(all)
}

/// A file of the corpus. None of them calls for a warning.
pub(crate) fn read(path: &Path) -> Result<Document> {
    let document = x3d::decode(&workspace::read(path)?)?;
    match document.warnings() {
        [] => Ok(document),
        [warning, ..] => bail!("it gives a warning: {warning}"),
    }
}

fn through_xml(document: &Document) -> Result<Document> {
    Ok(x3d::decode(x3d::xml::encode(document)?.as_bytes())?)
}

fn decodes_to(binary: &Path, xml: &Path, has_same_markup: bool) -> Result<()> {
    let (found, expected) = (read(binary)?, read(xml)?);
    same_scene(&expected, &through_xml(&found)?, 0.0)?;
    ensure!(
        !has_same_markup || markup(&through_xml(&expected)?) == markup(&through_xml(&found)?),
        "the text, comments or DOCTYPE differ"
    );
    Ok(())
}

fn survives(path: &Path, dialect: Dialect) -> Result<()> {
    let original = read(path)?;
    let options = WriteOptions::default().with_dialect(dialect);
    let found = through_xml(&x3d::decode(&x3d::encode_with(&original, &options)?)?)?;
    same_scene(&original, &found, 0.0)?;
    let direct = through_xml(&original)?;
    let keeps_the_rest = match dialect {
        Dialect::Portable => found == direct,
        // It changes the spacing of lists of strings.
        Dialect::Standard => markup(&found) == markup(&direct),
        _ => true,
    };
    ensure!(keeps_the_rest, "something besides the scene changed");

    let options = options.with_tolerance(TOLERANCE);
    let lossy = x3d::decode(&x3d::encode_with(&original, &options)?)?;
    same_scene(&original, &lossy, TOLERANCE).context("with a tolerance")
}

fn same_scene(expected: &Document, found: &Document, tolerance: f64) -> Result<()> {
    let options = DiffOptions::default().with_tolerance(tolerance);
    match x3d::diff(expected, found, &options).next() {
        Some(difference) => bail!("{difference}"),
        None => Ok(()),
    }
}

/// What a comparison of scenes passes over.
fn markup(document: &Document) -> Vec<&Event> {
    let events = document.events().iter();
    events
        .filter(|event| !matches!(event, Event::Start(_)))
        .collect()
}

fn is_refused(path: &Path) -> Result<()> {
    let Err(error) = x3d::decode(&workspace::read(path)?) else {
        bail!("it was read");
    };
    let names_cause = matches!(error.kind(), ErrorKind::Invalid(cause) if cause.contains("UTF-8"));
    ensure!(
        names_cause && error.place().is_some(),
        "the wrong error: {error}"
    );
    Ok(())
}

fn knows_field(row: &HashMap<String, String>) -> Result<()> {
    let (node, field, name) = (&row["node"], &row["field"], row["type"].as_str());
    let is_untyped = ["SFString", "SFNode", "MFNode"].contains(&name);
    let found = FieldType::of(node, field).map(|found| found.to_string());
    ensure!(
        found.as_deref() == (!is_untyped).then_some(name),
        "{node}.{field} is {found:?}"
    );
    Ok(())
}
