//! Changing a file in place. What is left alone is neither copied nor decoded.

use std::borrow::Cow;
use std::ops::Range;

use deltapack_core::memory::with_capacity;

use crate::column::Body;
use crate::columns::Columns;
use crate::error::expect_count;
use crate::threads::map_if;
use crate::{Block, Category, Column, Error, File, Result};

impl<'a> File<'a> {
    /// The data blocks, to add, remove, reorder or change them.
    pub fn blocks_mut(&mut self) -> &mut Vec<Block<'a>> {
        &mut self.blocks
    }

    /// Like [`block`](Self::block), to change it.
    pub fn block_mut(&mut self, name: &str) -> Option<&mut Block<'a>> {
        self.position(name).map(|at| &mut self.blocks[at])
    }

    /// Keeps the blocks for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&Block<'a>) -> bool) {
        self.blocks.retain(keep);
    }

    /// The data blocks, by value.
    pub fn into_blocks(self) -> Vec<Block<'a>> {
        self.blocks
    }
}

impl<'a> Block<'a> {
    /// Renames the block. `name` is without `data_`.
    pub fn set_name(&mut self, name: impl Into<Cow<'a, str>>) {
        (self.name, self.is_global) = (name.into(), false);
    }

    /// The categories, to add, remove, reorder or change them.
    pub fn categories_mut(&mut self) -> &mut Vec<Category<'a>> {
        &mut self.categories
    }

    /// Like [`category`](Self::category), to change it.
    pub fn category_mut(&mut self, name: &str) -> Option<&mut Category<'a>> {
        self.position(name).map(|at| &mut self.categories[at])
    }

    /// Keeps the categories for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Category<'a>) -> bool) {
        self.retain_at(|_, category| keep(category));
    }

    /// Puts `new` in the place of the categories in `range`. Each frame stays among the others.
    ///
    /// # Panics
    ///
    /// If the block has no such range.
    pub fn splice(&mut self, range: Range<usize>, new: Vec<Category<'a>>) {
        for place in self.frames.iter_mut().filter_map(|it| it.place.as_mut()) {
            if *place > range.start {
                *place = (*place).max(range.end) - range.len() + new.len();
            }
        }
        self.categories.splice(range, new);
    }

    /// The categories, by value.
    pub fn into_categories(self) -> Vec<Category<'a>> {
        self.categories
    }
}

impl<'a> Category<'a> {
    /// Renames the category. `name` gets its leading underscore if it has none.
    pub fn set_name(&mut self, name: &str) {
        self.name = format!("_{}", crate::names::bare(name)).into();
    }

    /// Puts `column` in the place of the one of its name, which is returned, or else last.
    ///
    /// # Errors
    ///
    /// If the category has columns, and they are of another length.
    pub fn insert(&mut self, column: Column<'a>) -> Result<Option<Column<'a>>> {
        if self.columns.is_empty() {
            self.row_count = column.row_count();
        }
        expect_count(self.row_count, column.row_count())
            .map_err(|error| error.within(self.tag(&column)))?;
        if let Some(at) = self.namesake(&column) {
            let own = &mut self.columns.to_mut()[at];
            return Ok(Some(std::mem::replace(own, column)));
        }
        self.columns.to_mut().push(column);
        Ok(None)
    }

    /// The position of the column that `column` would replace. It is stricter than a lookup, or `_id`
    /// would replace `id`.
    pub(crate) fn namesake(&self, column: &Column<'_>) -> Option<usize> {
        (self.columns.iter()).position(|own| own.name().eq_ignore_ascii_case(column.name()))
    }

    /// Takes out the column that [`column`](Self::column) finds.
    pub fn remove(&mut self, name: &str) -> Option<Column<'a>> {
        let position = self.position(name)?;
        Some(self.columns.to_mut().remove(position))
    }

    /// Keeps the columns for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&Column<'a>) -> bool) {
        self.columns.to_mut().retain(keep);
    }

    /// Keeps the rows for whose index, from 0, `keep` is true. It is [`take_rows`](Self::take_rows)
    /// in place.
    ///
    /// # Errors
    ///
    /// If a column does not decode. The category is then unchanged.
    pub fn retain_rows(&mut self, mut keep: impl FnMut(usize) -> bool) -> Result<()> {
        if self.columns.is_empty() {
            return Ok(());
        }
        let mut rows = with_capacity(self.row_count)?;
        rows.extend((0..self.row_count).filter(|&row| keep(row)));
        *self = self.take_rows(&rows)?;
        Ok(())
    }

    /// A category of the rows with these indices, from 0, in that order. Each cell keeps its
    /// spelling and its mask. This decodes every column, so their chains are chosen anew when they
    /// are written.
    ///
    /// # Errors
    ///
    /// If there is no such row, or a column does not decode.
    pub fn take_rows(&self, rows: &[usize]) -> Result<Category<'static>> {
        /// From this many rows, the columns repay being spread over threads.
        const MANY: usize = 1 << 14;
        let count = self.row_count;
        if let Some(row) = rows.iter().find(|&&row| row >= count) {
            let cause = format!("there is no row of index {row} among {count}");
            return Err(Error::invalid(cause).within(&self.name));
        }
        let take = |column: &Column<'_>| column.take_rows(rows);
        let columns = map_if(count >= MANY, self.columns.iter().collect(), take)?;
        Ok(Category {
            name: self.name.clone().into_owned().into(),
            row_count: rows.len(),
            columns: Columns::Listed(columns),
            form: self.form,
        })
    }

    /// The columns, by value.
    pub fn into_columns(self) -> Vec<Column<'a>> {
        self.columns.into_vec()
    }
}

impl<'a> Column<'a> {
    /// Renames the column. `name` is without the category's.
    pub fn set_name(&mut self, name: impl Into<Cow<'a, str>>) {
        self.name = Some(name.into());
    }

    fn take_rows(&self, rows: &[usize]) -> Result<Column<'static>> {
        let opened = self.open()?;
        let cells = opened.unpack(true)?.take(rows)?.tidy()?.into();
        Ok(Column {
            name: Some(self.name().to_owned().into()),
            body: match opened.is_untyped() {
                true => Body::Parsed(cells),
                false => Body::Built(cells),
            },
        })
    }
}
