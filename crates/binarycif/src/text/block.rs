//! Sorting a block's tags into categories.

use deltapack_core::{Budget, Lease, Place};
use foldhash::{HashMap, HashSet};

use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::error::excerpt;
use crate::number::parse_float;
use crate::tag::split_tag;
use crate::{Block, Category, Column, Error, ItemType, Result};

/// What the allocator adds to the few small buffers of a column.
const COLUMN_OVERHEAD: usize = 96;
/// What a tag takes in the two indexes, beyond its text.
const INDEX_OVERHEAD: usize = 256;

const WORDS_FOR_NUMBERS: &str =
    "this numeric item holds words; if a row lacks a value, all after it are in the wrong columns";

#[derive(Clone, Copy)]
pub(super) struct Tag<'t> {
    pub(super) text: &'t str,
    pub(super) at: usize,
}

/// Each kind of oddity, at its first occurrence.
#[derive(Default)]
pub(super) struct Warnings(Vec<(&'static str, String, usize)>);

impl Warnings {
    pub(super) fn note(&mut self, cause: &'static str, tag: Tag<'_>) {
        if self.0.iter().all(|&(known, ..)| known != cause) {
            self.0.push((cause, excerpt(tag.text).into_owned(), tag.at));
        }
    }

    pub(super) fn into_messages(self, text: &str) -> Vec<String> {
        let message =
            |(cause, tag, at)| format!("{tag} at {}: {cause}", Place::in_text(text.as_bytes(), at));
        self.0.into_iter().map(message).collect()
    }
}

pub(super) struct BlockBuilder<'b> {
    categories: Vec<Category<'static>>,
    /// Each category's position, by its name in lower case and whether its tags have a dot.
    positions: HashMap<(String, bool), usize>,
    /// In lower case.
    tags: HashSet<String>,
    lease: Lease<'b>,
}

impl<'b> BlockBuilder<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        Self {
            categories: Vec::new(),
            positions: HashMap::default(),
            tags: HashSet::default(),
            lease: Lease::new(budget),
        }
    }

    /// Adds the columns of one loop, or of one tag-value pair.
    pub(super) fn add(
        &mut self,
        tags: &[Tag<'_>],
        columns: Vec<Cells>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let row_count = columns[0].store.len();
        let (first_category, first_column) = split_tag(tags[0].text);
        if first_column.is_empty() && row_count > 1 {
            self.break_loop(row_count)?;
        }
        for (&tag, cells) in tags.iter().zip(columns) {
            let stays_in_loop = match split_tag(tag.text) {
                (_, "") => first_column.is_empty(),
                (category, _) => category.eq_ignore_ascii_case(first_category),
            };
            if !stays_in_loop && row_count > 1 {
                warnings.note("a loop of several categories becomes a loop for each", tag);
            }
            if tags.len() > 1 && has_words_for_numbers(tag, &cells) {
                warnings.note(WORDS_FOR_NUMBERS, tag);
            }
            (self.add_column(tag, cells, warnings))
                .map_err(|error| error.within(tag.text).at_index(tag.at))?;
        }
        Ok(())
    }

    /// Neighbouring tags without a dot are written as one loop if they are equally long. A category
    /// without rows keeps two such loops apart.
    fn break_loop(&mut self, row_count: usize) -> Result<()> {
        let would_join = |last: &Category<'_>| last.is_dotless() && last.row_count == row_count;
        if self.categories.last().is_some_and(would_join) {
            self.open_category(format!("_loop_break_{}", self.categories.len()), 0)?;
        }
        Ok(())
    }

    fn open_category(&mut self, name: String, row_count: usize) -> Result<()> {
        self.lease.budget().reserve(&mut self.categories, 1)?;
        self.categories.push(Category {
            name: name.into(),
            row_count,
            columns: Vec::new(),
        });
        Ok(())
    }

    fn add_column(&mut self, tag: Tag<'_>, cells: Cells, warnings: &mut Warnings) -> Result<()> {
        let budget = self.lease.budget();
        self.lease.charge(2 * tag.text.len() + INDEX_OVERHEAD)?;
        budget.charge((tag.text.len() + COLUMN_OVERHEAD) as u64)?;
        if !self.tags.insert(tag.text.to_ascii_lowercase()) {
            return Err(Error::invalid("the block has this tag twice"));
        }
        let (category_name, name) = split_tag(tag.text);
        let row_count = cells.store.len();
        let count = self.categories.len();
        let key = (category_name.to_ascii_lowercase(), !name.is_empty());
        let position = *self.positions.entry(key).or_insert(count);
        if position == count {
            self.open_category(category_name.into(), row_count)?;
        } else if position + 1 < count {
            warnings.note(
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
            warnings.note(
                "a category's name takes the letter case of its first tag",
                tag,
            );
        }
        budget.reserve(&mut category.columns, 1)?;
        category.columns.push(Column {
            name: name.to_owned().into(),
            body: Body::Parsed(cells),
        });
        Ok(())
    }

    pub(super) fn finish(self, name: &str) -> Result<Block<'static>> {
        self.lease
            .budget()
            .charge((name.len() + COLUMN_OVERHEAD) as u64)?;
        Ok(Block::new(name.to_owned(), self.categories))
    }
}

/// A range such as `6.5-7.5` does not count: it is in the right column.
fn has_words_for_numbers(tag: Tag<'_>, cells: &Cells) -> bool {
    let is_word = |text: &str| text.starts_with(char::is_alphabetic) && parse_float(text).is_none();
    matches!(&cells.store, Store::Strings(strings)
        if matches!(ItemType::of(tag.text), ItemType::Integer | ItemType::Float) && strings.table().any(is_word))
}
