//! Sorting a block's tags into categories.

use std::borrow::Cow;

use deltapack_core::Budget;
use foldhash::{HashMap, HashSet};

use super::caseless::Caseless;
use super::notes::Notes;
use super::token::Tag;
use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::item_type::Items;
use crate::number::parse_float;
use crate::{Block, Category, Column, Error, ItemType, Result};

/// What the allocator adds to the few small buffers of a column.
const COLUMN_OVERHEAD: usize = 96;
/// What a tag takes in the two indexes.
const INDEX_OVERHEAD: usize = 128;
/// The tags that the indexes keep room for between blocks.
const KEPT_ROOM: usize = 1 << 10;

const WORDS_FOR_NUMBERS: &str =
    "this numeric item holds words; if a row lacks a value, all after it are in the wrong columns";

/// Builds the blocks of a text, one after another.
pub(super) struct BlockBuilder<'t> {
    categories: Vec<Category<'t>>,
    /// Each category's position, by its name and whether its tags have a dot.
    positions: HashMap<(Caseless<'t>, bool), usize>,
    tags: HashSet<Caseless<'t>>,
    budget: &'t Budget,
}

impl<'t> BlockBuilder<'t> {
    pub(super) fn new(budget: &'t Budget) -> Self {
        Self {
            categories: Vec::new(),
            positions: HashMap::default(),
            tags: HashSet::default(),
            budget,
        }
    }

    pub(super) fn add_pair(&mut self, tag: Tag<'t>, cells: Cells, notes: &mut Notes) -> Result<()> {
        // Room for several at a time, as pairs come in dozens.
        let last = self
            .categories
            .last()
            .filter(|last| last.name == tag.category);
        let is_full = last.is_some_and(|last| last.columns.len() == last.columns.capacity());
        self.add_column(tag, cells, false, if is_full { 12 } else { 1 }, notes)
    }

    pub(super) fn add_loop(
        &mut self,
        tags: &[Tag<'t>],
        columns: Vec<Cells>,
        notes: &mut Notes,
    ) -> Result<()> {
        let row_count = columns[0].store.len();
        let (first_category, first_column) = (tags[0].category, tags[0].column);
        let first_items = Items::of(first_category);
        if first_column.is_empty() && row_count > 1 {
            self.break_loop(row_count)?;
        }
        for (index, (&tag, cells)) in tags.iter().zip(columns).enumerate() {
            let stays_in_loop = match (tag.category, tag.column) {
                (_, "") => first_column.is_empty(),
                (category, _) => {
                    category == first_category || category.eq_ignore_ascii_case(first_category)
                }
            };
            if !stays_in_loop && row_count > 1 {
                notes.of_tag("a loop of several categories becomes a loop for each", tag);
            }
            let items = if stays_in_loop {
                first_items
            } else {
                Items::of(tag.category)
            };
            if tags.len() > 1 && has_words_for_numbers(items, tag, &cells) {
                notes.of_tag(WORDS_FOR_NUMBERS, tag);
            }
            let expected = if index == 0 { tags.len() } else { 1 };
            self.add_column(tag, cells, true, expected, notes)?;
        }
        Ok(())
    }

    /// Neighbouring tags without a dot are written as one loop if they are equally long. A category
    /// without rows keeps two such loops apart.
    fn break_loop(&mut self, row_count: usize) -> Result<()> {
        let would_join = |last: &Category<'_>| last.is_dotless() && last.row_count == row_count;
        if self.categories.last().is_some_and(would_join) {
            self.open_category(format!("_loop_break_{}", self.categories.len()).into(), 0)?;
        }
        Ok(())
    }

    fn open_category(&mut self, name: Cow<'t, str>, row_count: usize) -> Result<()> {
        self.budget.reserve(&mut self.categories, 1)?;
        self.categories.push(Category {
            name,
            row_count,
            columns: Vec::new(),
        });
        Ok(())
    }

    /// `expected` is how many columns its category is likely to gain, with this one.
    fn add_column(
        &mut self,
        tag: Tag<'t>,
        cells: Cells,
        was_in_loop: bool,
        expected: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        (self.file_column(tag, cells, was_in_loop, expected, notes))
            .map_err(|error| error.within(tag.text).at_index(tag.at))
    }

    fn file_column(
        &mut self,
        tag: Tag<'t>,
        cells: Cells,
        was_in_loop: bool,
        expected: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let cells_len = cells.store.footprint() + cells.mask.as_ref().map_or(0, Vec::len);
        (self.budget).charge_len(cells_len + tag.text.len() + COLUMN_OVERHEAD + INDEX_OVERHEAD)?;
        if !self.tags.insert(Caseless(tag.text)) {
            return Err(Error::invalid("the block has this tag twice"));
        }
        let (category_name, name) = (tag.category, tag.column);
        let row_count = cells.store.len();
        let count = self.categories.len();
        let position = match self.categories.last() {
            // Nearly every tag follows another of its category.
            Some(last) if last.name == category_name && !name.is_empty() && has_dots(last) => {
                count - 1
            }
            _ => *(self
                .positions
                .entry((Caseless(category_name), !name.is_empty())))
            .or_insert(count),
        };
        if position == count {
            self.open_category(category_name.into(), row_count)?;
        } else if position + 1 < count {
            notes.of_tag(
                "a tag apart from the rest of its category is moved to them",
                tag,
            );
        }
        let category = &mut self.categories[position];
        if category.row_count != row_count {
            return Err(Error::unrepresentable(format!(
                "BinaryCIF cannot hold a category whose tags have {} and {row_count} values",
                category.row_count
            )));
        }
        if category.name != category_name {
            notes.of_tag(
                "a category's name takes the letter case of its first tag",
                tag,
            );
        }
        self.budget.reserve(&mut category.columns, expected)?;
        category.columns.push(Column {
            name: name.into(),
            body: Body::Parsed(cells),
            was_in_loop,
        });
        Ok(())
    }

    /// The finished block. The builder is then ready for the next.
    pub(super) fn finish(&mut self, name: &'t str) -> Result<Block<'t>> {
        self.budget
            .refund((self.tags.len() * INDEX_OVERHEAD) as u64);
        self.budget.charge_len(name.len() + COLUMN_OVERHEAD)?;
        self.tags.clear();
        self.positions.clear();
        // Clearing takes time for all of a table's room, which one giant block would leave large.
        self.tags.shrink_to(KEPT_ROOM);
        self.positions.shrink_to(KEPT_ROOM);
        Ok(Block::new(name, std::mem::take(&mut self.categories)))
    }
}

fn has_dots(category: &Category<'_>) -> bool {
    category
        .columns
        .first()
        .is_some_and(|column| !column.name.is_empty())
}

/// A range such as `6.5-7.5` does not count: it is in the right column.
fn has_words_for_numbers(items: Items, tag: Tag<'_>, cells: &Cells) -> bool {
    let is_word = |text: &str| text.starts_with(char::is_alphabetic) && parse_float(text).is_none();
    matches!(&cells.store, Store::Strings(strings)
        if matches!(items.get(tag.column), ItemType::Integer | ItemType::Float) && strings.table().any(is_word))
}
