//! Setting a column's cells on lines.

use std::borrow::Cow;
use std::iter;

use deltapack_core::memory::collect;

use super::quote::{MAX_LINE, Quoting};
use crate::cells::{Cells, Store};
use crate::mask::is_present;
use crate::number::Speller;
use crate::wide::widely;
use crate::{Column, Dialect, Mask, Result, Strings};

/// A longer value sticks out of its column, so that it does not widen every row.
const MAX_ALIGNED: usize = 100;

/// How a value is set, and the characters that it then takes.
#[derive(Clone, Copy, Default)]
struct Form {
    /// If no cell shows it, the rest means nothing.
    is_shown: bool,
    quoting: Quoting,
    width: u16,
    /// Whether it takes more bytes than its column is wide.
    sticks_out: bool,
}

/// A column, measured for text.
pub(super) struct Layout<'c> {
    pub(super) cells: Cow<'c, Cells>,
    /// For each string of the table.
    forms: Vec<Form>,
    /// The characters that cells are padded to.
    pub(super) width: usize,
    /// Whether each cell then takes that many bytes, on the line of its row.
    pub(super) is_even: bool,
    /// Upper bounds on the bytes of one cell, and of all.
    pub(super) max_cell_len: usize,
    pub(super) total_len: u64,
}

impl<'c> Layout<'c> {
    /// The quotes or semicolons, the line ends and the space around a value.
    const FRAME: usize = 6;

    pub(super) fn new(column: &'c Column<'_>, dialect: Dialect) -> Result<Self> {
        let mut cells = column.open()?.unpack(true)?;
        if dialect == Dialect::Star && column.is_built() {
            cells = with_nan_for_gaps(cells)?;
        }
        let rows = cells.store.len();
        let (forms, width, longest, text_len) = match &cells.store {
            _ if cells.is_wholly_masked() => (Vec::new(), 1, 0, 0),
            Store::Strings(strings) => measure_strings(strings, &cells, dialect)?,
            _ => (Vec::new(), widest_number(&cells), 0, 0),
        };
        Ok(Self {
            cells,
            forms,
            width,
            is_even: text_len == 0,
            max_cell_len: width + longest + Self::FRAME,
            total_len: rows as u64 * (width as u64 + 1) + text_len,
        })
    }

    /// That of a string of the table, unless no cell shows it.
    pub(super) fn quoting(&self, index: usize) -> Option<Quoting> {
        (self.forms.get(index)).and_then(|form| form.is_shown.then_some(form.quoting))
    }

    /// The text of a row, which has that `spelling` if it is odd; how it is set; and its width.
    #[inline]
    pub(super) fn cell<'s>(
        &'s self,
        row: usize,
        spelling: Option<&'s str>,
        speller: &'s mut Speller,
    ) -> (&'s str, Quoting, usize) {
        let (text, form) = match (self.cells.mask_at(row), &self.cells.store, spelling) {
            (Mask::Present, _, Some(spelling)) => (spelling, None),
            (Mask::Present, Store::Strings(strings), _) => {
                let index = strings.indices[row];
                (strings.table.get(index), Some(self.forms[index as usize]))
            }
            (Mask::Present, numbers, _) => (numbers.spell(row, speller), None),
            (masked, ..) => (masked.symbol(), None),
        };
        match form {
            Some(form) => (text, form.quoting, form.width.into()),
            None => (text, Quoting::Bare, text.len()),
        }
    }

    /// Adds a cell to `line`, after a line break if it would pass `max_line`, and pads it.
    #[inline]
    pub(super) fn put(&self, row: usize, line: &mut Lines, max_line: usize, speller: &mut Speller) {
        let (text, quoting, width) = self.cell(row, self.cells.odd.get(row), speller);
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

/// RELION and starfile know no `?`, and the gaps among a program's floats were NaN.
fn with_nan_for_gaps(cells: Cow<'_, Cells>) -> Result<Cow<'_, Cells>> {
    if cells.mask.is_none() || !matches!(cells.store, Store::Singles(_) | Store::Doubles(_)) {
        return Ok(cells);
    }
    let mut cells = cells.into_owned();
    for (row, mask) in cells.mask.iter_mut().flatten().enumerate() {
        if *mask == Mask::Unknown {
            *mask = Mask::Present;
            cells.odd.push(row, "nan")?;
        }
    }
    Ok(Cow::Owned(cells))
}

/// The forms, the column's width, the longest string's bytes, and the bytes that rows take beyond
/// that width.
fn measure_strings(
    strings: &Strings,
    cells: &Cells,
    dialect: Dialect,
) -> Result<(Vec<Form>, usize, usize, u64)> {
    const CHUNK: usize = 256;
    let mask = cells.mask.as_deref().unwrap_or_default();
    let mut forms = collect(iter::repeat_n(Form::default(), strings.table.len()))?;
    for first in (0..strings.len()).step_by(CHUNK) {
        let rows = first..strings.len().min(first + CHUNK);
        let end = if cells.is_constant(rows.clone()) {
            first + 1
        } else {
            rows.end
        };
        let mut show = |&index: &u32| forms[index as usize].is_shown = true;
        match mask.get(first..end) {
            None => strings.indices[first..end].iter().for_each(show),
            Some(mask) => (strings.indices[first..end].iter().zip(mask))
                .filter(|&(_, &mask)| mask == Mask::Present)
                .for_each(|(index, _)| show(index)),
        }
    }
    let (mut column_width, mut longest, mut is_even) = (1, 0, true);
    for (text, form) in strings
        .table()
        .zip(&mut forms)
        .filter(|(_, form)| form.is_shown)
    {
        let quoting = Quoting::of(text, dialect)?;
        let is_ascii = text.is_ascii();
        let chars = if is_ascii {
            text.len()
        } else {
            text.chars().count()
        };
        let width = chars + if quoting == Quoting::Bare { 0 } else { 2 };
        if quoting != Quoting::TextField && width <= MAX_ALIGNED {
            column_width = column_width.max(width);
        }
        let sticks_out = quoting == Quoting::TextField || width > MAX_ALIGNED || !is_ascii;
        (longest, is_even) = (longest.max(text.len()), is_even && !sticks_out);
        (form.quoting, form.width, form.sticks_out) =
            (quoting, width.min(MAX_LINE) as u16, sticks_out);
    }
    let mut overflow = 0u64;
    for (row, &index) in strings.indices.iter().enumerate().take_while(|_| !is_even) {
        if forms[index as usize].sticks_out && is_present(mask, row) {
            let len = strings.table.get(index).len() + Layout::FRAME;
            overflow = overflow.saturating_add(len as u64);
        }
    }
    Ok((forms, column_width, longest, overflow))
}

fn widest_number(cells: &Cells) -> usize {
    let (mut speller, mask) = (Speller::default(), cells.mask.as_deref());
    let mut widest = cells.odd.iter().fold(1, |most, odd| odd.1.len().max(most));
    let mut start = 0;
    // The rows between the odd ones.
    for end in (cells.odd.iter().map(|(row, _)| row)).chain([cells.store.len()]) {
        let rows = std::mem::replace(&mut start, end + 1)..end;
        if let Some((digits, places)) = cells.store.as_digits() {
            let (least, most) =
                widely(|| extremes(&digits[rows.clone()], mask.map(|mask| &mask[rows])));
            for digits in [least, most].into_iter().filter(|_| least <= most) {
                widest = widest.max(speller.decimal(digits, places).len());
            }
            continue;
        }
        for row in rows.filter(|&row| cells.mask_at(row) == Mask::Present) {
            widest = widest.max(cells.store.spell(row, &mut speller).len());
        }
    }
    widest
}

/// The least and the greatest value that is present. They are the wrong way round if none is.
#[inline]
fn extremes(values: &[i32], mask: Option<&[Mask]>) -> (i32, i32) {
    let (mut least, mut most) = (i32::MAX, i32::MIN);
    match mask {
        None => (values.iter()).for_each(|&it| (least, most) = (least.min(it), most.max(it))),
        Some(mask) => {
            for (&value, &mask) in values.iter().zip(mask) {
                // Without a branch, this is vectorized.
                let hidden = -i32::from(mask != Mask::Present);
                least = least.min(value & !hidden | i32::MAX & hidden);
                most = most.max(value & !hidden | i32::MIN & hidden);
            }
        }
    }
    (least, most)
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
