//! What `check` and `inspect` say of a CIF file.

use binarycif::encoding::Data;
use binarycif::{Category, Column, File};
use deltapack_core::message::counted;
use serde_json::{Value, json};

use crate::outcome::Report;

/// Longer names stick out, so that they do not widen every line.
const MAX_NAME_WIDTH: usize = 48;
/// The blocks, categories and columns that are listed. Each takes a kilobyte of memory here.
const MAX_LISTED: usize = 200_000;

pub(super) fn categories<'f>(file: &'f File<'_>) -> impl Iterator<Item = &'f Category<'f>> {
    file.blocks().iter().flat_map(|block| block.categories())
}

pub(super) fn summary(file: &File<'_>) -> String {
    let totals = file.totals();
    let category_count = match totals.categories {
        1 => "1 category".into(),
        count => format!("{count} categories"),
    };
    format!(
        "{}, {category_count}, {}, {}",
        counted(totals.blocks, "block"),
        counted(totals.columns, "column"),
        counted(totals.cells, "cell"),
    )
}

pub(super) fn describe(file: &File<'_>) -> Report {
    let mut lines = vec![summary(file)];
    if let Some(encoder) = file.encoder() {
        let version = file.version().unwrap_or("unknown");
        lines.push(format!("version {version}, written by {encoder}"));
    }
    let (mut blocks, mut entries) = (Vec::new(), 0);
    // Counts `count` more entries, and tells whether all so far are listed.
    let mut admit = |count: usize| {
        entries += count;
        entries <= MAX_LISTED
    };
    for block in file.blocks() {
        if !admit(1) {
            break;
        }
        let keyword = if block.is_global() {
            "global_"
        } else {
            "data_"
        };
        lines.push(format!("{keyword}{}", block.name()));
        let mut categories = Vec::new();
        for category in block
            .categories()
            .iter()
            .take_while(|category| admit(1 + category.columns().len()))
        {
            lines.extend(category_lines(category));
            categories.push(category_json(category));
        }
        blocks.push(json!({ "name": block.name(), "categories": categories }));
    }
    let is_complete = admit(0);
    if !is_complete {
        lines.push(format!(
            "the rest is left out, as the list would pass {MAX_LISTED} lines"
        ));
    }
    let json = json!({
        "version": file.version(),
        "encoder": file.encoder(),
        "complete": is_complete,
        "blocks": blocks,
    });
    Report { lines, json }
}

/// The bytes of a column's values and mask, without their maps. Text has none.
fn payload_len(column: &Column<'_>) -> Option<usize> {
    Some(column.encoded_data()?.payload_len() + column.encoded_mask().map_or(0, Data::payload_len))
}

fn category_payload_len(category: &Category<'_>) -> Option<usize> {
    category.columns().iter().map(payload_len).sum()
}

fn category_lines(category: &Category<'_>) -> Vec<String> {
    let size = category_payload_len(category)
        .map_or(String::new(), |len| format!(", {}", counted(len, "byte")));
    let mut lines = vec![format!(
        "  {}: {}{size}",
        category.name(),
        counted(category.row_count(), "row")
    )];
    let widths = category.columns().iter().map(|column| column.name().len());
    let width = widths.max().unwrap_or(0).min(MAX_NAME_WIDTH);
    for column in category.columns() {
        let name = column.name();
        if let (Some(data), Some(len)) = (column.encoded_data(), payload_len(column)) {
            let mask = column
                .encoded_mask()
                .map_or(String::new(), |mask| format!("; mask {mask}"));
            lines.push(format!("    {name:width$} {len:>9}  {data}{mask}"));
        } else if !name.is_empty() {
            lines.push(format!("    {name}"));
        }
    }
    lines
}

fn category_json(category: &Category<'_>) -> Value {
    let column_json = |column: &Column<'_>| {
        json!({
            "name": column.name(),
            "bytes": payload_len(column),
            "chain": column.encoded_data().map(Data::to_string),
            "mask_chain": column.encoded_mask().map(Data::to_string),
        })
    };
    json!({
        "name": category.name(),
        "rows": category.row_count(),
        "bytes": category_payload_len(category),
        "columns": category.columns().iter().map(column_json).collect::<Vec<_>>(),
    })
}
