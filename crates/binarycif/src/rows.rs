//! A category row by row.

use std::borrow::Cow;
use std::fmt;

use crate::cells::{Cells, Store};
use crate::names::NameOf;
use crate::number::{Speller, as_integer, parse_any_number};
use crate::{Category, Mask, Result};

impl Category<'_> {
    /// Decodes every column, to read the category row by row. For a few columns of a large
    /// category, [`Column::to_f64`](crate::Column::to_f64) and its kin are much faster.
    ///
    /// ```
    /// let file = binarycif::decode(b"data_A loop_ _atom.name _atom.x  N 1.50  CA ?")?;
    /// let rows = file.blocks()[0].category("atom").unwrap().rows()?;
    /// let lines = rows.iter().map(|row| {
    ///     let (name, x) = (row.get("name").unwrap(), row.get("x").unwrap());
    ///     format!("{name} {x} {:?}", x.to_f64())
    /// });
    /// assert!(lines.eq(["N 1.50 Some(1.5)", "CA ? None"]));
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn rows(&self) -> Result<Rows<'_>> {
        let columns = (self.columns.iter()).map(|column| Ok((column.name(), column.cells()?)));
        Ok(Rows {
            category: self.bare_name(),
            columns: columns.collect::<Result<_>>()?,
            len: self.row_count,
        })
    }
}

/// The decoded columns of a category, from [`Category::rows`].
#[derive(Clone, Debug)]
pub struct Rows<'c> {
    category: &'c str,
    columns: Vec<(&'c str, Cow<'c, Cells>)>,
    len: usize,
}

impl Rows<'_> {
    /// The row at `index`, from 0.
    pub fn get(&self, index: usize) -> Option<Row<'_>> {
        (index < self.len).then_some(Row { rows: self, index })
    }

    /// The rows, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.len).map(|index| Row { rows: self, index })
    }
}

/// One of [`Rows`].
#[derive(Clone, Copy)]
pub struct Row<'r> {
    rows: &'r Rows<'r>,
    index: usize,
}

impl<'r> Row<'r> {
    /// The cell in the column that [`Category::column`] finds.
    pub fn get(self, column: &str) -> Option<Cell<'r>> {
        let names = self.rows.columns.iter().map(|&(name, _)| name);
        let position = NameOf::Column(self.rows.category).find(names, column)?;
        Some(self.cell(&self.rows.columns[position].1))
    }

    /// The cells, in the order of the columns.
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell<'r>> {
        (self.rows.columns.iter()).map(move |(_, cells)| self.cell(cells))
    }

    fn cell(self, cells: &'r Cells) -> Cell<'r> {
        let row = self.index;
        Cell { cells, row }
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.rows.columns.iter().map(|(name, _)| name);
        f.debug_map().entries(names.zip(self.cells())).finish()
    }
}

/// One value of a [`Row`], whatever type its column has. Displays as in text, without quotes.
#[derive(Clone, Copy)]
pub struct Cell<'r> {
    cells: &'r Cells,
    row: usize,
}

impl<'r> Cell<'r> {
    /// Whether there is a value.
    pub fn mask(self) -> Mask {
        self.cells.mask_at(self.row)
    }

    /// The value as text spells it; `None` if it is masked.
    pub fn to_str(self) -> Option<Cow<'r, str>> {
        Some(match self.present()? {
            Store::Strings(strings) => strings.get(self.row)?.into(),
            numbers => numbers
                .spell(self.row, &mut Speller::default())
                .to_owned()
                .into(),
        })
    }

    /// The value as a float; `None` if it is masked or not a number. `1.2(3)` is 1.2.
    pub fn to_f64(self) -> Option<f64> {
        match self.present()? {
            Store::Strings(strings) => parse_any_number(strings.get(self.row)?),
            numbers => Some(numbers.number(self.row, &mut Speller::default())),
        }
    }

    /// The value as an integer; `None` if it is masked or not a whole number of 32 bits.
    pub fn to_i32(self) -> Option<i32> {
        as_integer(self.to_f64()?)
    }

    fn present(self) -> Option<&'r Store> {
        (self.mask() == Mask::Present).then_some(&self.cells.store)
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_str().unwrap_or(self.mask().symbol().into()))
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_str() {
            Some(text) => text.fmt(f),
            None => self.mask().fmt(f),
        }
    }
}
