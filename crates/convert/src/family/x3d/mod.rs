//! The X3D family.

pub(crate) mod write;

use std::io::Write;

use deltapack_core::message::counted;
use deltapack_core::parallel;
use serde_json::json;
use x3d_fi_encoders::{self as x3d, Document, ReadOptions, Scene, Value, Warning, fast_infoset};

use crate::error::Result;
use crate::family::codec::Codec;
use crate::format::Format;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;

/// The arrays that `inspect` lists, and the differences that `diff` does.
const LISTED: usize = 20;

pub(crate) struct X3d;

impl Codec for X3d {
    fn convert(&self, input: &mut Input, target: Target, writing: &WriteOptions) -> Result<()> {
        let mut document = read(input)?;
        let written = if target.to.format == Format::Glb {
            let scene = Scene::new(document);
            let written = write::glb(&scene, Some(input.memory_left()), target.out)?;
            document = scene.into_document();
            written
        } else {
            write::document(&document, 0.0, target, writing)?
        };
        // A scene of many small nodes takes a while to free, and nobody need wait for that.
        parallel::offer(move || drop(document));
        input.warn_all(written.warning);
        written.note.into_iter().for_each(|note| input.note(note));
        Ok(())
    }

    fn check(&self, input: &mut Input) -> Result<String> {
        let (totals, warnings) = x3d::check_with_warnings(&input.bytes()?, &read_options(input))?;
        warn(input, &warnings);
        let (elements, values) = (
            counted(totals.elements, "element"),
            counted(totals.values, "value"),
        );
        Ok(format!("{elements}, {values} in arrays"))
    }

    fn inspect(&self, input: &mut Input, _preview: Option<&mut dyn Write>) -> Result<Report> {
        match input.format {
            Format::X3db => inspect_binary(input),
            _ => inspect_xml(input),
        }
    }

    fn diff(&self, a: &mut Input, b: &mut Input, comparing: &DiffOptions) -> Result<Vec<String>> {
        let (a, b) = (a.with(read)?, b.with(read)?);
        let options = x3d::DiffOptions::default().with_tolerance(comparing.tolerance);
        let differences = x3d::diff(&a, &b, &options).take(LISTED);
        Ok(differences
            .map(|difference| difference.to_string())
            .collect())
    }
}

pub(crate) fn read(input: &mut Input) -> Result<Document> {
    let document = x3d::decode_with(&input.bytes()?, &read_options(input))?;
    warn(input, document.warnings());
    Ok(document)
}

fn warn(input: &mut Input, warnings: &[Warning]) {
    warnings.iter().for_each(|warning| input.warn(warning));
}

fn read_options(input: &Input) -> ReadOptions {
    let limits = x3d::Limits::default().with_max_memory(input.memory_left());
    let max_depth = input.options.limits.max_depth.unwrap_or(limits.max_depth);
    ReadOptions::default().with_limits(limits.with_max_depth(max_depth))
}

/// Each typed field, as its node and its name, with the number of its values.
fn arrays(document: &Document) -> impl Iterator<Item = ([&x3d::Name; 2], usize)> {
    document.elements().flat_map(|element| {
        element
            .attributes
            .iter()
            .filter_map(|attribute| match &attribute.value {
                Value::Array(array) => Some(([&element.name, &attribute.name], array.len())),
                _ => None,
            })
    })
}

fn inspect_binary(input: &mut Input) -> Result<Report> {
    let summary = fast_infoset::inspect(&input.bytes()?, LISTED, &read_options(input))?;
    warn(input, &summary.warnings);
    let mut lines = vec![
        format!("dialect: {}", summary.origin),
        format!(
            "vocabulary: {}",
            summary.vocabulary.as_deref().unwrap_or("none")
        ),
        format!("elements: {}", summary.elements),
        format!(
            "arrays: {} in {} bytes",
            summary.arrays, summary.array_bytes
        ),
    ];
    let mut largest = Vec::new();
    for array in &summary.largest {
        let (field, encoder) = (&array.field, array.algorithm.to_string());
        let (values, bytes) = (array.values, array.bytes);
        lines.push(format!(
            "{bytes:>12} bytes {values:>10} values  {encoder:<19}  {field}"
        ));
        largest.push(json!({"field": field, "encoder": encoder, "values": values, "bytes": bytes}));
    }
    let json = json!({
        "dialect": summary.origin.to_string(),
        "vocabulary": summary.vocabulary,
        "elements": summary.elements,
        "arrays": summary.arrays,
        "array_bytes": summary.array_bytes,
        "largest_arrays": largest,
    });
    Ok(Report { lines, json })
}

fn inspect_xml(input: &mut Input) -> Result<Report> {
    let document = read(input)?;
    let elements = document.elements().count();
    let mut arrays: Vec<_> = arrays(&document)
        .filter(|&(_, values)| values > 1)
        .collect();
    deltapack_core::sort::largest_first(&mut arrays, |&(_, values)| values as u64);
    let mut lines = vec![
        format!("elements: {elements}"),
        format!("arrays: {}", arrays.len()),
    ];
    let mut largest = Vec::new();
    for ([node, field], values) in arrays.iter().take(LISTED) {
        let field = format!("{node}.{field}");
        lines.push(format!("{values:>12} values  {field}"));
        largest.push(json!({"field": field, "values": values}));
    }
    let json = json!({"elements": elements, "arrays": arrays.len(), "largest_arrays": largest});
    Ok(Report { lines, json })
}
