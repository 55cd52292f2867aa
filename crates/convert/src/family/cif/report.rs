//! What `check` and `inspect` say of a CIF file.

use binarycif::encoding::Data;
use binarycif::{Block, Category, Column, Totals};
use deltapack_core::message::counted;
use serde_json::{Value, json};

use crate::outcome::Report;

/// Longer names stick out, so that they do not widen every line.
const MAX_NAME_WIDTH: usize = 48;
/// The blocks, categories and columns that are listed. Each takes a kilobyte of memory here.
const MAX_LISTED: usize = 200_000;

pub(super) fn summary(totals: Totals) -> String {
    let categories = match totals.categories {
        1 => "1 category".into(),
        count => format!("{count} categories"),
    };
    let frames = match totals.frames {
        0 => String::new(),
        count => format!(", {}", counted(count, "save frame")),
    };
    format!(
        "{}{frames}, {categories}, {}, {}",
        counted(totals.blocks, "block"),
        counted(totals.columns, "column"),
        counted(totals.cells, "cell"),
    )
}

/// A description that grows block by block.
#[derive(Default)]
pub(super) struct Listing {
    totals: Totals,
    /// The blocks, categories and columns that were offered for the list.
    entries: usize,
    lines: Vec<String>,
    blocks: Vec<Value>,
}

impl Listing {
    pub(super) fn add(&mut self, block: &Block<'_>) {
        self.totals += block.totals();
        if !self.admit(1) {
            return;
        }
        self.lines.push(match block.is_global() {
            true => "global_".into(),
            false => format!("data_{}", block.name()),
        });
        let mut json = self.list(block);
        let mut frames = Vec::new();
        for frame in block.frames() {
            if !self.admit(1) {
                break;
            }
            self.lines.push(format!("save_{}", frame.name()));
            frames.push(self.list(frame));
        }
        if !frames.is_empty() {
            json["frames"] = frames.into();
        }
        self.blocks.push(json);
    }

    /// Lists the categories of a block or a frame.
    fn list(&mut self, block: &Block<'_>) -> Value {
        let mut categories = Vec::new();
        for category in block.categories() {
            if !self.admit(1 + category.columns().len()) {
                break;
            }
            self.lines.extend(category_lines(category));
            categories.push(category_json(category));
        }
        json!({ "name": block.name(), "categories": categories })
    }

    /// Counts `count` more entries, and tells whether all so far are listed.
    fn admit(&mut self, count: usize) -> bool {
        self.entries += count;
        self.entries <= MAX_LISTED
    }

    pub(super) fn finish(mut self, version: Option<&str>, encoder: Option<&str>) -> Report {
        let mut lines = vec![summary(self.totals)];
        if let Some(encoder) = encoder {
            lines.push(format!(
                "version {}, written by {encoder}",
                version.unwrap_or("unknown")
            ));
        }
        lines.append(&mut self.lines);
        let is_complete = self.admit(0);
        if !is_complete {
            lines.push(format!(
                "the rest is left out, as the list would pass {MAX_LISTED} lines"
            ));
        }
        let mut json = json!({ "version": version, "encoder": encoder, "complete": is_complete });
        json["blocks"] = self.blocks.into();
        Report { lines, json }
    }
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
