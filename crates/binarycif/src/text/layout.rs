//! Setting a column's cells on lines.

use std::borrow::Cow;

use deltapack_core::memory::collect;

use super::quote::{MAX_LINE, Quoting};
use crate::cells::{Cells, Store};
use crate::number::Speller;
use crate::{Column, Mask, Result, Strings};

/// A longer value sticks out of its column, so that it does not widen every row.
const MAX_ALIGNED: usize = 100;

/// How a value is set, and the characters that it then takes.
#[derive(Clone, Copy)]
struct Form {
    quoting: Quoting,
    width: u16,
}

/// A column, measured for text.
pub(super) struct Layout<'c> {
    cells: Cow<'c, Cells>,
    /// For each string of the table; `None` if no cell shows it.
    forms: Vec<Option<Form>>,
    /// The characters that cells are padded to.
    pub(super) width: usize,
    /// Upper bounds on the bytes of one cell, and of all.
    pub(super) max_cell_len: usize,
    pub(super) total_len: u64,
}

impl<'c> Layout<'c> {
    /// The quotes or semicolons, the line ends and the space around a value.
    const FRAME: usize = 6;

    pub(super) fn new(column: &'c Column<'_>) -> Result<Self> {
        let cells = column.cells()?;
        let rows = cells.store.len();
        let present = (0..rows).filter(|&row| cells.mask_at(row) == Mask::Present);
        let (forms, width, longest, text_len) = match &cells.store {
            Store::Strings(strings) => measure_strings(strings, present)?,
            numbers => (Vec::new(), widest_number(numbers, present), 0, 0),
        };
        Ok(Self {
            cells,
            forms,
            width,
            max_cell_len: width + longest + Self::FRAME,
            total_len: rows as u64 * (width as u64 + 1) + text_len,
        })
    }

    /// Adds a cell to `line`, after a line break if it would pass `max_line`, and pads it.
    #[inline]
    pub(super) fn put(&self, row: usize, line: &mut Lines, max_line: usize, speller: &mut Speller) {
        let bare = |text: &str| (Quoting::Bare, text.len());
        let mask = self.cells.mask_at(row);
        let text = match mask {
            Mask::Present => self.cells.store.spell(row, speller),
            masked => masked.symbol(),
        };
        let (quoting, width) = match &self.cells.store {
            Store::Strings(strings) if mask == Mask::Present => self.forms
                [strings.indices[row] as usize]
                .map_or(bare(text), |form| (form.quoting, form.width.into())),
            _ => bare(text),
        };
        let padding = self.width.saturating_sub(width) + 1;
        if quoting == Quoting::TextField || line.len() + width + padding > max_line {
            line.end();
        }
        match quoting {
            Quoting::Bare => line.bytes.extend_from_slice(text.as_bytes()),
            Quoting::Quoted(quote) => line.wrap(&[quote], text, &[quote]),
            Quoting::TextField => {
                line.wrap(b";", text, b"\n;");
                return line.end();
            }
        }
        line.pad(padding);
    }
}

/// The forms, the column's width, the longest string's bytes, and the bytes that rows take beyond
/// that width.
fn measure_strings(
    strings: &Strings,
    present: impl Iterator<Item = usize>,
) -> Result<(Vec<Option<Form>>, usize, usize, u64)> {
    let mut uses = collect(std::iter::repeat_n(0u64, strings.table.len()))?;
    present.for_each(|row| uses[strings.indices[row] as usize] += 1);
    let mut forms = collect(std::iter::repeat_n(None, uses.len()))?;
    let (mut column_width, mut longest, mut overflow) = (1, 0, 0u64);
    for ((text, uses), form) in strings.table().zip(uses).zip(&mut forms) {
        if uses == 0 {
            continue;
        }
        let quoting = Quoting::of(text)?;
        let width = text.chars().count() + if quoting == Quoting::Bare { 0 } else { 2 };
        if quoting != Quoting::TextField && width <= MAX_ALIGNED {
            column_width = column_width.max(width);
        }
        if quoting == Quoting::TextField || width > MAX_ALIGNED || !text.is_ascii() {
            overflow =
                overflow.saturating_add(uses.saturating_mul((text.len() + Layout::FRAME) as u64));
        }
        longest = longest.max(text.len());
        let width = width.min(MAX_LINE) as u16;
        *form = Some(Form { quoting, width });
    }
    Ok((forms, column_width, longest, overflow))
}

fn widest_number(store: &Store, present: impl Iterator<Item = usize> + Clone) -> usize {
    let mut speller = Speller::default();
    let width = |row| store.spell(row, &mut speller).len();
    let widest = match store {
        Store::Integers(values, crate::encoding::DataType::Int32)
        | Store::Decimals { digits: values, .. } => {
            let extremes = [
                present.clone().min_by_key(|&row| values[row]),
                present.max_by_key(|&row| values[row]),
            ];
            extremes.into_iter().flatten().map(width).max()
        }
        _ => present.map(width).max(),
    };
    widest.unwrap_or(1)
}

/// Text that knows where its last line starts.
#[derive(Default)]
pub(super) struct Lines {
    pub(super) bytes: Vec<u8>,
    line_start: usize,
}

impl Lines {
    pub(super) fn with_capacity(capacity: usize) -> Result<Self> {
        let bytes = deltapack_core::memory::with_capacity(capacity)?;
        Ok(Self {
            bytes,
            line_start: 0,
        })
    }

    fn len(&self) -> usize {
        self.bytes.len() - self.line_start
    }

    pub(super) fn wrap(&mut self, open: &[u8], text: &str, close: &[u8]) {
        for part in [open, text.as_bytes(), close] {
            self.bytes.extend_from_slice(part);
        }
    }

    #[inline]
    pub(super) fn pad(&mut self, spaces: usize) {
        let end = self.bytes.len() + spaces;
        // Short padding is one store of fixed size, cut back afterwards.
        self.bytes.extend_from_slice(&[b' '; 8]);
        self.bytes.resize(end, b' ');
    }

    /// Ends the line, unless it is empty.
    pub(super) fn end(&mut self) {
        if self.len() > 0 {
            self.bytes.push(b'\n');
            self.line_start = self.bytes.len();
        }
    }
}
