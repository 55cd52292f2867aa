//! Changing a file in place. What is left alone is neither copied nor decoded.

use std::borrow::Cow;

use deltapack_core::memory::collect;

use crate::column::Body;
use crate::error::expect_count;
use crate::{Block, Category, Column, File, Result};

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
    pub fn retain(&mut self, keep: impl FnMut(&Category<'a>) -> bool) {
        self.categories.retain(keep);
    }

    /// The categories, by value.
    pub fn into_categories(self) -> Vec<Category<'a>> {
        self.categories
    }
}

impl<'a> Category<'a> {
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
        // Stricter than a lookup, or inserting `_id` would replace `id`.
        let is_same = |own: &&mut Column<'_>| own.name().eq_ignore_ascii_case(column.name());
        if let Some(own) = self.columns.to_mut().iter_mut().find(is_same) {
            return Ok(Some(std::mem::replace(own, column)));
        }
        self.columns.to_mut().push(column);
        Ok(None)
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

    /// Keeps the rows for whose index, from 0, `keep` is true. This decodes every column, so their
    /// chains are chosen anew when they are written.
    ///
    /// # Errors
    ///
    /// If a column does not decode. The category is then unchanged.
    pub fn retain_rows(&mut self, keep: impl FnMut(usize) -> bool) -> Result<()> {
        if self.columns.is_empty() {
            return Ok(());
        }
        let keep = collect((0..self.row_count).map(keep))?;
        let bodies = self.columns.iter().map(|column| kept_rows(column, &keep));
        let bodies = bodies.collect::<Result<Vec<_>>>()?;
        for (column, body) in self.columns.to_mut().iter_mut().zip(bodies) {
            column.set_body(body);
        }
        self.row_count = self.columns[0].row_count();
        Ok(())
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
}

fn kept_rows(column: &Column<'_>, keep: &[bool]) -> Result<Body<'static>> {
    let opened = column.open()?;
    let cells = Box::new(opened.cells()?.into_owned().retain(keep).tidy()?);
    Ok(match opened.is_untyped() {
        true => Body::Parsed(cells),
        false => Body::Built(cells),
    })
}
