//! The voxel corpus: model files, the reference encoder's output for each, and other attributes.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use flvc::encoding::container;
use flvc::{Bounds, ErrorKind, Format, Volume, WriteOptions, models};
use sha2::{Digest, Sha256};

use super::{Tally, read_tsv};
use crate::workspace::read;

type Row = HashMap<String, String>;

pub(super) fn check(dir: &Path, tally: &mut Tally) -> Result<()> {
    let (mut ours, mut theirs) = (0, 0);
    for row in read_tsv(&dir.join("expected.tsv"))? {
        let name = cell(&row, "file")?;
        let model = check_model(&dir.join("models").join(name), &row);
        tally.record(format_args!("models/{name}"), model.map(|len| ours += len));
        let reference = read(&dir.join(format!("reference/{name}.flvc"))).and_then(|file| {
            theirs += file.len();
            check_voxels(&file, Format::Flvc, &row)
        });
        tally.record(format_args!("reference/{name}.flvc"), reference);
    }
    println!("flvc: the models take {ours} bytes, and the reference's files {theirs}");
    tally.record("total size", no_larger(ours, theirs));

    for entry in fs::read_dir(dir.join("attributes")).context("attributes")? {
        let path = entry?.path();
        if path.extension().is_some_and(|it| it == "flvc") {
            tally.record(path.display(), check_attributes(&path));
        }
    }
    Ok(())
}

fn no_larger(ours: usize, theirs: usize) -> Result<()> {
    ensure!(ours <= theirs, "{ours} bytes are more than {theirs}");
    Ok(())
}

fn cell<'a>(row: &'a Row, column: &str) -> Result<&'a str> {
    Ok(row.get(column).with_context(|| format!("no {column}"))?)
}

/// Checks a model and each format that it converts to, and returns its size as FLVC.
fn check_model(path: &Path, row: &Row) -> Result<usize> {
    let bytes = read(path)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let format = match (flvc::sniff(&bytes), extension.to_str()) {
        (Some(format), _) => format,
        (_, Some("vl32")) => Format::Vl32,
        (_, Some("cub")) => Format::Cub,
        (_, Some("qb")) => Format::Qb,
        _ => bail!("its format is not recognized"),
    };
    check_voxels(&bytes, format, row)?;

    let (centred, _) = convert(&bytes, format, Format::Flvc, Bounds::Centred)?;
    let digest = hex::encode(Sha256::digest(inflated(&centred)?));
    ensure!(
        digest == cell(row, "stream_digest")?,
        "the stream digest differs"
    );

    for to in [
        Format::Vl32,
        Format::Vox,
        Format::Qef,
        Format::Ply,
        Format::Csv,
    ] {
        match convert(&bytes, format, to, Bounds::Tight) {
            Ok((_, true)) => {}
            Ok((file, false)) => {
                check_voxels(&file, to, row).with_context(|| format!("as {to}"))?
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::Unrepresentable(_))
                    && matches!(to, Format::Vox | Format::Qef) => {}
            Err(error) => return Err(error.into()),
        }
    }
    let (tight, _) = convert(&bytes, format, Format::Flvc, Bounds::Tight)?;
    check_voxels(&tight, Format::Flvc, row).context("as FLVC")?;
    Ok(tight.len())
}

/// The file, and whether the model had to be moved to fit it.
fn convert(
    bytes: &[u8],
    from: Format,
    to: Format,
    bounds: Bounds,
) -> flvc::Result<(Vec<u8>, bool)> {
    let (mut file, mut options) = (Vec::new(), WriteOptions::default());
    options.bounds = bounds;
    let reader = models::Reader::new(bytes, from, &Default::default())?;
    let warnings = reader.convert(to, &mut file, &options)?;
    let moved = warnings
        .iter()
        .any(|it| matches!(it, models::Warning::Moved(_)));
    Ok((file, moved))
}

fn check_voxels(file: &[u8], format: Format, row: &Row) -> Result<()> {
    let volume = models::decode(file, format)?.volume;
    let (found, expected) = (volume.len().to_string(), cell(row, "voxels")?);
    ensure!(found == expected, "{found} voxels, not {expected}");
    ensure!(
        digest(volume)? == cell(row, "voxel_digest")?,
        "the voxel digest differs"
    );
    Ok(())
}

/// SHA-256 of the VL32 records in order of x, then y, then z.
fn digest(mut volume: Volume) -> Result<String> {
    volume.normalize()?;
    Ok(hex::encode(Sha256::digest(written(&volume, Format::Vl32)?)))
}

fn written(volume: &Volume, format: Format) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    models::write(volume, format, &mut file, &WriteOptions::default())?;
    Ok(file)
}

/// The header, and then the inflated stream.
fn inflated(file: &[u8]) -> Result<Vec<u8>> {
    let mut stream = file;
    if container::decode(&mut stream)?.is_empty() {
        return Ok(file.to_vec());
    }
    let budget = zlib::Budget::for_file(None, 0);
    let tree = zlib::decompress(stream, zlib::Container::Zlib, &budget)?;
    Ok([&file[..file.len() - stream.len()], &tree].concat())
}

/// A reference-written file gives its CSV, survives our encoder, and comes back as it was if centred.
fn check_attributes(path: &Path) -> Result<()> {
    let (file, expected) = (read(path)?, read(&path.with_extension("csv"))?);
    let (tight, _) = convert(&file, Format::Flvc, Format::Flvc, Bounds::Tight)?;
    let (from_csv, _) = convert(&expected, Format::Csv, Format::Flvc, Bounds::Tight)?;
    for (which, file) in [
        ("the file", &file),
        ("our copy", &tight),
        ("its CSV", &from_csv),
    ] {
        let csv = written(&models::decode(file, Format::Flvc)?.volume, Format::Csv)?;
        let (found, expected) = (str::from_utf8(&csv)?, str::from_utf8(&expected)?);
        ensure!(
            found.lines().eq(expected.lines()),
            "{which} gives another CSV"
        );
    }
    let (centred, _) = convert(&file, Format::Flvc, Format::Flvc, Bounds::Centred)?;
    ensure!(
        inflated(&centred)? == inflated(&file)?,
        "the centred stream differs"
    );
    Ok(())
}
