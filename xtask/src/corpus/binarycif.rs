//! The BinaryCIF corpus: each binary file against its expected figures, each text file round trip.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use binarycif::{
    Category, DiffOptions, ErrorKind, File, Format, Gzip, ItemType, Mask, Numbers, WriteOptions,
};

use super::{Tally, read_tsv};
use crate::workspace;

type Row = HashMap<String, String>;

pub(super) fn check(dir: &Path, tally: &mut Tally) -> Result<()> {
    for row in read_tsv(&dir.join("expected.tsv"))? {
        tally.record(&row["file"], check_binary(dir, &row));
    }
    for path in text_files(dir)? {
        tally.record(path.display(), check_text(&path));
    }
    let types = dir.join("tables/item-types.tsv");
    if types.exists() {
        tally.record(types.display(), check_item_types(&types));
    }
    Ok(())
}

/// Each item of an entry must have a type. One that is typed by its cells may not join to another.
fn ensure_typed(path: &Path, file: &File<'_>) -> Result<()> {
    if path.parent().is_some_and(|dir| dir.ends_with("quirks")) {
        return Ok(());
    }
    // A server's account of the query is no part of an entry, and a map's values may be of any type.
    let is_of_entry = |category: &&Category<'_>| {
        !category.name().contains("_server_") && category.name() != "_volume_data_3d"
    };
    let tags = categories(file)
        .filter(is_of_entry)
        .flat_map(|category| category.columns().iter().map(|column| category.tag(column)));
    let untyped = Vec::from_iter(tags.filter(|tag| ItemType::of(tag) == ItemType::Inferred));
    ensure!(untyped.is_empty(), "no type for {}", untyped.join(", "));
    Ok(())
}

fn check_item_types(table: &Path) -> Result<()> {
    for row in read_tsv(table)? {
        let found = match ItemType::of(&row["item"]) {
            ItemType::Text | ItemType::Serial => "text",
            ItemType::Integer => "int",
            ItemType::Float => "float",
            _ => "unknown",
        };
        ensure!(found == row["type"], "{} is {found}", row["item"]);
    }
    Ok(())
}

/// Every `.cif` and `.cif.gz` below `dir`.
pub(crate) fn text_files(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut files = workspace::files_below(dir)?;
    files.retain(|path| {
        path.to_string_lossy()
            .trim_end_matches(".gz")
            .ends_with(".cif")
    });
    Ok(files)
}

pub(crate) fn encode(
    file: &File<'_>,
    format: Format,
    gzip: Gzip,
    numbers: Numbers,
) -> Result<Vec<u8>> {
    let mut options = WriteOptions::default();
    (options.format, options.gzip, options.numbers) = (format, gzip, numbers);
    Ok(binarycif::encode_with(file, &options)?)
}

pub(crate) fn to_text(file: &File<'_>) -> Result<Vec<u8>> {
    encode(file, Format::Text, Gzip::No, Numbers::Exact)
}

pub(crate) fn read_gunzipped(path: &Path) -> Result<Vec<u8>> {
    let stored = workspace::read(path)?;
    Ok(zlib::gunzip_if_needed(&stored, &zlib::Budget::for_file(None, 0))?.into_owned())
}

fn categories<'f>(file: &'f File<'_>) -> impl Iterator<Item = &'f Category<'f>> {
    file.blocks().iter().flat_map(|block| block.categories())
}

fn check_binary(dir: &Path, row: &Row) -> Result<()> {
    let path = dir.join(&row["file"]);
    let bytes = workspace::read(&path)?;
    let file = binarycif::decode(&bytes)?;
    ensure_typed(&path, &file)?;
    for (name, found) in figures(&file)? {
        ensure!(found == row[name], "{name} is {found}, not {}", row[name]);
    }
    if row["twin"] != "-" {
        let twin = workspace::read(&dir.join(&row["twin"]))?;
        let found = compare_with_twin(&file, &binarycif::decode(&twin)?)?;
        ensure!(found == row["against_twin"], "against its twin: {found}");
    }
    let text = to_text(&file)?;
    ensure_same(&file, &text).context("as text")?;
    ensure_text_survives(&file, &text)
}

/// The file's figures, under the names of the table's columns.
fn figures(file: &File<'_>) -> Result<[(&'static str, String); 9]> {
    let columns = || categories(file).flat_map(Category::columns);
    let (mut cells, mut masks) = (0, Vec::new());
    for column in columns() {
        let array = column.decode()?;
        cells += array.values.len();
        masks.extend(array.mask.unwrap_or_default());
    }
    let count = |wanted: Mask| masks.iter().filter(|&&mask| mask == wanted).count();
    let mut x = Vec::new();
    for column in file
        .blocks()
        .iter()
        .filter_map(|block| block.column("_atom_site.cartn_x"))
    {
        x.extend(column.to_f64()?);
    }
    // Whole thousandths add up without error, whether they were stored as singles or as doubles.
    let sum = x.iter().fold(0.0, |sum, x| sum + (x * 1000.0).round()) / 1000.0;
    Ok([
        ("encoder", file.encoder().unwrap_or_default().into()),
        ("blocks", file.blocks().len().to_string()),
        ("categories", categories(file).count().to_string()),
        ("columns", columns().count().to_string()),
        ("cells", cells.to_string()),
        ("dots", count(Mask::Inapplicable).to_string()),
        ("questions", count(Mask::Unknown).to_string()),
        ("atom_site_rows", x.len().to_string()),
        ("sum_cartn_x", format!("{sum:.3}")),
    ])
}

/// How `file` differs from its text twin, in the words of the table.
fn compare_with_twin(file: &File<'_>, twin: &File<'_>) -> Result<String> {
    let (mut tags, mut dots) = (Vec::new(), 0);
    for difference in binarycif::diff(twin, file, &DiffOptions::default())? {
        let tag = difference.tag().with_context(|| difference.to_string())?;
        let mask = |file: &File<'_>| file.column(tag)?.decode().ok()?.mask;
        let pairs = mask(twin)
            .into_iter()
            .flatten()
            .zip(mask(file).into_iter().flatten());
        match pairs
            .filter(|&pair| pair == (Mask::Inapplicable, Mask::Unknown))
            .count()
        {
            changed @ 1.. if changed == difference.cell_count() => dots += changed,
            _ => tags.push(tag.to_lowercase()),
        }
    }
    Ok(match (tags.join(" "), dots) {
        (tags, 0) if tags.is_empty() => "same".into(),
        (tags, _) if tags.is_empty() => format!("same but for {dots} '.' cells stored as '?'"),
        (tags, _) => format!("differs in {tags}"),
    })
}

fn check_text(path: &Path) -> Result<()> {
    let source = read_gunzipped(path)?;
    let original = tokens(str::from_utf8(&source)?)?;
    let file = match binarycif::decode(&source) {
        Err(error) if original.names.iter().any(|name| name.starts_with("save_")) => {
            ensure!(matches!(error.kind(), ErrorKind::Unrepresentable(_)), error);
            return Ok(());
        }
        other => other?,
    };
    ensure_typed(path, &file)?;
    let text = to_text(&file)?;
    ensure!(
        tokens(str::from_utf8(&text)?)? == original,
        "a name or a value has changed"
    );
    ensure_text_survives(&file, &text)?;
    ensure_same(
        &file,
        &encode(&file, Format::Binary, Gzip::No, Numbers::Value)?,
    )
    .context("by value")
}

/// `file` must be the same `text` after a trip through BinaryCIF, gzipped or not.
fn ensure_text_survives(file: &File<'_>, text: &[u8]) -> Result<()> {
    for gzip in [Gzip::No, Gzip::Yes] {
        let binary = encode(file, Format::Binary, gzip, Numbers::Exact)?;
        ensure!(
            to_text(&binarycif::decode(&binary)?)? == text,
            "the text changes on its way through binary"
        );
    }
    Ok(())
}

fn ensure_same(file: &File<'_>, written: &[u8]) -> Result<()> {
    match binarycif::diff(file, &binarycif::decode(written)?, &DiffOptions::default())?.first() {
        Some(difference) => bail!("{difference}"),
        None => Ok(()),
    }
}

/// A text's names and values, each in order. The flag marks `.` and `?` as masks.
#[derive(Default, PartialEq)]
struct Tokens<'t> {
    names: Vec<&'t str>,
    values: Vec<(&'t str, bool)>,
}

/// Splits text the plain, slow way, so that the library's reader is not its own witness.
fn tokens(text: &str) -> Result<Tokens<'_>> {
    let mut tokens = Tokens::default();
    let mut rest = text.trim_ascii_start();
    while let Some(word) = rest.split_ascii_whitespace().next() {
        let starts_line = text[..text.len() - rest.len()].ends_with('\n');
        let lower = word.to_ascii_lowercase();
        let mut len = word.len();
        if word.starts_with('#') {
            len = rest.find('\n').unwrap_or(rest.len());
        } else if word.starts_with(';') && starts_line {
            len = rest.find("\n;").context("an open text field")? + 2;
            tokens.values.push((&rest[1..len - 2], false));
        } else if word.starts_with(['\'', '"']) {
            let closes = |&end: &usize| rest[end..].chars().next().is_none_or(char::is_whitespace);
            let mut ends = rest.match_indices(&rest[..1]).skip(1).map(|(at, _)| at + 1);
            len = ends.find(closes).context("an open quote")?;
            tokens.values.push((&rest[1..len - 1], false));
        } else if ["_", "data_", "save_"]
            .iter()
            .any(|start| lower.starts_with(start))
        {
            tokens.names.push(word);
        } else if lower != "loop_" {
            tokens.values.push((word, word == "." || word == "?"));
        }
        rest = rest[len..].trim_ascii_start();
    }
    Ok(tokens)
}
