//! Comparing two files by content.

use std::fmt::{self, Write};

use deltapack_core::{Budget, memory};
use foldhash::HashMap;

use crate::cells::{Cells, Store};
use crate::error::excerpt;
use crate::interner::Interner;
use crate::item_type::Items;
use crate::number::{Numeral, Speller};
use crate::tag::tag;
use crate::{Block, Column, DiffOptions, File, ItemType, Mask, Result, typing};

/// The cells of a column that a [`Difference`] names.
const NAMED_CELLS: usize = 3;

/// One way in which two files differ. Displays as one line, which names the first differing cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    block: String,
    frame: Option<String>,
    tag: Option<String>,
    cell_count: usize,
    detail: String,
}

impl Difference {
    /// The tag of the column that differs, or `None` if the blocks or frames themselves do.
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }

    /// The name of the save frame that differs, or that has that column.
    pub fn frame(&self) -> Option<&str> {
        self.frame.as_deref()
    }

    /// How many cells differ; 0 if the column is missing from one file or has another length.
    pub fn cell_count(&self) -> usize {
        self.cell_count
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "data_{}", self.block)?;
        if let Some(frame) = &self.frame {
            write!(f, " save_{frame}")?;
        }
        if let Some(tag) = &self.tag {
            write!(f, " {tag}")?;
        }
        write!(f, ": {}", self.detail)
    }
}

/// The differences between two files, text or binary: at most one for each column.
///
/// Blocks are paired in order, save frames by name, and columns by tag, in any order and letter case. Categories without
/// rows count as absent. Numbers are equal if they are within the tolerance, however they are spelled
/// or stored, but a code such as `0070` is the number 70 only in a numeric item. Between text and
/// binary, fractions may also be neighbouring doubles: Mol* stores `1.5418` as 1.5417999999999998.
///
/// # Errors
///
/// If a column that both files have does not decode.
pub fn diff(first: &File<'_>, second: &File<'_>, options: &DiffOptions) -> Result<Vec<Difference>> {
    let tolerance = options.tolerance;
    let mut differences = Vec::new();
    for index in 0..first.blocks.len().max(second.blocks.len()) {
        let of_block = |block: &Block<'_>, detail: String| Difference {
            block: excerpt(&block.name).into_owned(),
            frame: None,
            tag: None,
            cell_count: 0,
            detail,
        };
        match (first.blocks.get(index), second.blocks.get(index)) {
            (Some(a), Some(b)) => {
                if !a.name.eq_ignore_ascii_case(&b.name) {
                    let detail = format!("is data_{} in the second file", excerpt(&b.name));
                    differences.push(of_block(a, detail));
                }
                let mut pairs = pair_columns(a, b, None);
                for frames in pair_frames(a, b) {
                    let (frame, detail) = match frames {
                        [Some(x), Some(y)] => {
                            pairs.extend(pair_columns(x, y, Some(&x.name)));
                            continue;
                        }
                        [Some(frame), None] => (frame, ONLY_FIRST),
                        [None, frame] => (frame.expect("one file has it"), ONLY_SECOND),
                    };
                    differences.push(Difference {
                        frame: Some(excerpt(&frame.name).into_owned()),
                        ..of_block(a, detail.into())
                    });
                }
                let compare = |pair: Pair<'_>| pair.compare(a, tolerance);
                for compared in deltapack_core::parallel::map(pairs, compare) {
                    differences.extend(compared?);
                }
            }
            (Some(a), None) => differences.push(of_block(a, ONLY_FIRST.into())),
            (None, b) => differences.extend(b.map(|b| of_block(b, ONLY_SECOND.into()))),
        }
    }
    Ok(differences)
}

const ONLY_FIRST: &str = "only in the first file";
const ONLY_SECOND: &str = "only in the second file";

/// The columns that have one tag.
struct Pair<'f> {
    frame: Option<&'f str>,
    category: &'f str,
    name: &'f str,
    columns: [Option<&'f Column<'f>>; 2],
}

fn pair_frames<'f>(first: &'f Block<'_>, second: &'f Block<'_>) -> Vec<[Option<&'f Block<'f>>; 2]> {
    let mut pairs = Vec::from_iter(first.frames.iter().map(|it| [Some(it), None]));
    // Of several frames of one name, the first is taken first.
    let mut open = HashMap::<_, Vec<usize>>::default();
    for (at, frame) in first.frames.iter().enumerate().rev() {
        open.entry(frame.name.to_ascii_lowercase())
            .or_default()
            .push(at);
    }
    for frame in &second.frames {
        match open
            .get_mut(&frame.name.to_ascii_lowercase())
            .and_then(Vec::pop)
        {
            Some(at) => pairs[at][1] = Some(frame),
            None => pairs.push([None, Some(frame)]),
        }
    }
    pairs
}

fn pair_columns<'f>(
    first: &'f Block<'_>,
    second: &'f Block<'_>,
    frame: Option<&'f str>,
) -> Vec<Pair<'f>> {
    let mut pairs = Vec::<Pair<'_>>::new();
    let mut category_ids = HashMap::default();
    // The pairs that still lack their second column. BinaryCIF can have a tag twice.
    let mut open = HashMap::<_, std::collections::VecDeque<usize>>::default();
    for (side, block) in [first, second].into_iter().enumerate() {
        for category in block
            .categories
            .iter()
            .filter(|category| category.row_count > 0)
        {
            let next_id = category_ids.len();
            let id = *category_ids
                .entry(category.name.to_ascii_lowercase())
                .or_insert(next_id);
            for column in category.columns() {
                let waiting = open
                    .entry((id, column.name().to_ascii_lowercase()))
                    .or_default();
                let partner = if side == 0 { None } else { waiting.pop_front() };
                let position = partner.unwrap_or_else(|| {
                    waiting.extend((side == 0).then_some(pairs.len()));
                    pairs.push(Pair {
                        frame,
                        category: &category.name,
                        name: column.name(),
                        columns: [None; 2],
                    });
                    pairs.len() - 1
                });
                pairs[position].columns[side] = Some(column);
            }
        }
    }
    pairs
}

impl Pair<'_> {
    fn compare(&self, block: &Block<'_>, tolerance: f64) -> Result<Option<Difference>> {
        let (cell_count, detail) = match self.columns {
            [Some(a), Some(b)] if a.row_count() != b.row_count() => (
                0,
                format!("{} rows against {}", a.row_count(), b.row_count()),
            ),
            [Some(a), Some(b)] => {
                let slack = Slack {
                    tolerance,
                    last_bit: a.is_text() != b.is_text(),
                };
                match compare_cells(
                    &*a.cells()?,
                    &*b.cells()?,
                    Items::of(self.category).get(self.name),
                    slack,
                )? {
                    (0, _) => return Ok(None),
                    found => found,
                }
            }
            [Some(_), None] => (0, ONLY_FIRST.into()),
            [None, _] => (0, ONLY_SECOND.into()),
        };
        Ok(Some(Difference {
            block: excerpt(&block.name).into_owned(),
            frame: self.frame.map(|name| excerpt(name).into_owned()),
            tag: Some(tag(&excerpt(self.category), &excerpt(self.name))),
            cell_count,
            detail,
        }))
    }
}

/// The number of cells that differ, and a description of the first ones.
fn compare_cells(
    first: &Cells,
    second: &Cells,
    item_type: ItemType,
    slack: Slack,
) -> Result<(usize, String)> {
    let budget = Budget::unlimited();
    let mut texts = Interner::new(&budget);
    let [mut a, mut b] = [
        Side::new(first, item_type, &mut texts)?,
        Side::new(second, item_type, &mut texts)?,
    ];
    let (mut count, mut detail) = (0, String::new());
    for row in 0..first.store.len() {
        if !a.meaning(row).equals(b.meaning(row), slack) {
            if count < NAMED_CELLS {
                let separator = if count == 0 { "" } else { "; " };
                let _ = write!(
                    detail,
                    "{separator}row {}: {} against {}",
                    row + 1,
                    a.show(row),
                    b.show(row)
                );
            }
            count += 1;
        }
    }
    if count > NAMED_CELLS {
        let _ = write!(detail, "; and {} more", count - NAMED_CELLS);
    }
    Ok((count, detail))
}

/// How far apart equal numbers may be.
#[derive(Clone, Copy)]
struct Slack {
    tolerance: f64,
    last_bit: bool,
}

impl Slack {
    fn allows(self, a: f64, b: f64) -> bool {
        let is_fraction = |value: f64| value.fract().abs() > 0.0;
        let are_neighbours =
            || a.to_bits().abs_diff(b.to_bits()) == 1 && is_fraction(a) && is_fraction(b);
        a == b
            || (a - b).abs() <= self.tolerance
            || a.is_nan() && b.is_nan()
            || self.last_bit && are_neighbours()
    }
}

/// What a cell says.
#[derive(Clone, Copy)]
enum Meaning {
    Masked(Mask),
    Number(f64),
    /// Equal texts have equal ids. A number with more digits than a double holds is text too, and
    /// has its nearest double.
    Text(u32, Option<f64>),
}

impl Meaning {
    fn of(text: &str, item_type: ItemType, texts: &mut Interner<'_>) -> Result<Self> {
        if let Some(value) = typing::number(text, item_type) {
            return Ok(Self::Number(value));
        }
        let numeral = Numeral::parse(text).filter(|numeral| !numeral.is_code());
        Ok(match (text, numeral) {
            // As floats are spelled in text.
            ("NaN", _) => Self::Number(f64::NAN),
            ("inf", _) => Self::Number(f64::INFINITY),
            ("-inf", _) => Self::Number(f64::NEG_INFINITY),
            (_, Some(numeral)) if numeral.fits_double() => Self::Number(numeral.value),
            (_, numeral) => Self::Text(texts.intern(text)?, numeral.map(|numeral| numeral.value)),
        })
    }

    fn equals(self, other: Self, slack: Slack) -> bool {
        match (self, other) {
            (Self::Masked(a), Self::Masked(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => slack.allows(a, b),
            (Self::Text(a, _), Self::Text(b, _)) if a == b => true,
            (
                Self::Number(a) | Self::Text(_, Some(a)),
                Self::Number(b) | Self::Text(_, Some(b)),
            ) => slack.tolerance > 0.0 && slack.allows(a, b),
            _ => false,
        }
    }
}

struct Side<'c> {
    cells: &'c Cells,
    /// The meaning of each string of the table, so that no row compares text.
    table: Vec<Meaning>,
    speller: Speller,
}

impl<'c> Side<'c> {
    fn new(cells: &'c Cells, item_type: ItemType, texts: &mut Interner<'_>) -> Result<Self> {
        let mut table = Vec::new();
        if let Store::Strings(strings) = &cells.store {
            table = memory::with_capacity(strings.table.len())?;
            for text in strings.table() {
                table.push(Meaning::of(text, item_type, texts)?);
            }
        }
        let speller = Speller::default();
        Ok(Self {
            cells,
            table,
            speller,
        })
    }

    fn meaning(&mut self, row: usize) -> Meaning {
        match (self.cells.mask_at(row), &self.cells.store) {
            (Mask::Present, Store::Strings(strings)) => self.table[strings.indices[row] as usize],
            (Mask::Present, numbers) => Meaning::Number(numbers.number(row, &mut self.speller)),
            (mask, _) => Meaning::Masked(mask),
        }
    }

    fn show(&mut self, row: usize) -> String {
        let meaning = self.meaning(row);
        let text = excerpt(self.cells.store.spell(row, &mut self.speller));
        match meaning {
            Meaning::Masked(mask) => mask.symbol().into(),
            Meaning::Number(_) => text.into(),
            Meaning::Text(..) => format!("'{text}'"),
        }
    }
}
