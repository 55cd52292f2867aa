//! Gathering the pairs and loops of a block.

use std::mem;
use std::num::NonZeroU32;
use std::sync::Arc;

use deltapack_core::Budget;

use super::arena::{Arena, Item, Spans, Values};
use super::categories::Categories;
use super::index::Search;
use super::lexer::Lexer;
use super::loops::{self, Rows};
use super::notes::Notes;
use super::token::Tag;
use super::value::Value;
use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::columns::Columns;
use crate::item_type::Items;
use crate::loops::Form;
use crate::number::parse_float;
use crate::shared::Shared;
use crate::{Block, Category, Column, Error, ItemType, Result};

/// What the allocator adds to the few small buffers of a block, a category or a built column.
const OVERHEAD: usize = 96;

const WORDS_FOR_NUMBERS: &str =
    "this numeric item holds words; if a row lacks a value, all after it are in the wrong columns";

/// The tags of a loop that are read, and their positions in a row.
type Kept<'k, 't> = (&'k [Tag<'t>], &'k [usize]);

/// Builds the blocks of a text, one after another.
pub(super) struct BlockBuilder<'t> {
    categories: Categories<'t>,
    /// Its items are the members of `categories`.
    spans: Spans,
    /// The columns that have no span: the position of each one's category, and its own there.
    built: Vec<(usize, usize, Cells)>,
    expected_columns: usize,
    search: Search,
    /// The columns of the latest loop whose items may be numeric.
    watched: Vec<bool>,
    /// The loops so far that have a number.
    numbered: u32,
    /// Where the tag stood first, if the latest error is that it stands twice.
    pub(super) repeated: Option<usize>,
    budget: &'t Budget,
}

impl<'t> BlockBuilder<'t> {
    pub(super) fn new(finds_aligned: bool, budget: &'t Budget) -> Self {
        Self {
            categories: Categories::default(),
            spans: Spans::default(),
            built: Vec::new(),
            expected_columns: 1 << 10,
            watched: Vec::new(),
            numbered: 0,
            repeated: None,
            search: Search {
                origin: 0,
                numeric: Vec::new(),
                finds_aligned,
            },
            budget,
        }
    }

    /// Starts a block at `origin`, from which the text has `len` bytes.
    pub(super) fn begin(&mut self, origin: usize, len: usize) -> Result<()> {
        (self.search.origin, self.numbered) = (origin, 0);
        // Growing step by step would take longer than filling. Blocks are like the one before
        // them, and the first is taken for an entry.
        let affordable = len.min((self.budget.remaining() >> 6).try_into().unwrap_or(len));
        let columns = (affordable / 128).min(self.expected_columns);
        self.categories.expect(columns / 10, columns, self.budget)?;
        self.budget.reserve(&mut self.spans.items, columns)?;
        self.budget.reserve(&mut self.spans.loops, columns / 16)?;
        self.spans
            .index
            .expect(columns / 8, 16 * columns, self.budget)
    }

    /// How many categories there are so far.
    pub(super) fn category_count(&self) -> usize {
        self.categories.drafts.len()
    }

    /// Adds `tag`, whose value starts at `start` of `text`.
    #[inline]
    pub(super) fn add_pair(
        &mut self,
        text: &str,
        tag: &Tag<'t>,
        start: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let mut add =
            || match self.add_item(tag, Values::Pair(start - self.search.origin), 1, notes)? {
                None => Ok(()),
                Some(earlier) if self.has_value(earlier, text.as_bytes(), start)? => {
                    notes.of_tag("a tag stands twice with one value, and is kept once", *tag);
                    Ok(())
                }
                Some(earlier) => Err(self.twice(earlier, tag)),
            };
        add().map_err(|error| error.within(tag.text).at_index(tag.at))
    }

    /// Whether the item at `position` is a pair with the value that is at `start` too.
    #[cold]
    fn has_value(&self, position: usize, text: &[u8], start: usize) -> Result<bool> {
        let Values::Pair(own) = self.spans.items[position].values else {
            return Ok(false);
        };
        let (a, b) = (
            Value::at(text, self.search.origin + own)?,
            Value::at(text, start)?,
        );
        Ok(a.bytes == b.bytes && a.mask() == b.mask())
    }

    #[cold]
    fn twice(&mut self, earlier: usize, tag: &Tag<'_>) -> Error {
        let end = self.search.origin + self.spans.items[earlier].name.end;
        self.repeated = Some(end - tag.text.len());
        Error::invalid("this tag stands twice")
    }

    /// Like [`loops::read`], for a loop of `width` tags, of which `tags` are kept.
    pub(super) fn read_rows(
        &mut self,
        lexer: &mut Lexer<'_>,
        width: usize,
        (tags, positions): Kept<'_, 't>,
        at_once: bool,
    ) -> Result<Rows> {
        let (search, index) = (&mut self.search, &mut self.spans.index);
        search.numeric.clear();
        self.budget.reserve(&mut search.numeric, width)?;
        search.numeric.resize(width, false);
        self.watched.clear();
        let (mut category, mut items) = ("", Items::default());
        // A value that is missing shows only beside other columns.
        for (tag, &position) in tags.iter().zip(positions).filter(|_| tags.len() > 1) {
            if !std::ptr::eq(tag.category, category) {
                (category, items) = (tag.category, Items::of(tag.category));
            }
            search.numeric[position] = items.may_be_numeric(tag.digest);
        }
        self.budget.reserve(&mut self.watched, width)?;
        self.watched.extend_from_slice(&search.numeric);
        loops::read(
            lexer,
            index,
            search,
            at_once.then_some(positions),
            self.budget,
        )
    }

    /// Adds the `tags` of the `rows` that were just read of `text`. A loop `is_star` if it is in a
    /// save frame.
    pub(super) fn add_loop(
        &mut self,
        text: &str,
        (tags, positions): Kept<'_, 't>,
        rows: Rows,
        (is_star, has_stop): (bool, bool),
        notes: &mut Notes,
    ) -> Result<()> {
        let of = self.spans.loops.len() as u32;
        let (row_count, mut built) = match rows {
            Rows::Built(columns) => (columns[0].store.len(), columns.into_iter()),
            Rows::Indexed(indexed) => {
                let row_count = indexed.row_count;
                // The index of listed values takes as much as their arrays, and is charged already.
                let aligned = self.spans.index.aligned_rows(indexed.stretches.clone());
                (self.budget.charge(4 * aligned as u64 * tags.len() as u64))
                    .map_err(|error| Error::from(error).within(tags[0].category))?;
                self.budget.push(&mut self.spans.loops, indexed)?;
                (row_count, Default::default())
            }
        };
        let (first_category, first_column) = (tags[0].category, tags[0].column);
        let mut form = Form::default();
        if is_star || has_stop || tags.iter().any(|tag| tag.column.is_empty()) {
            self.numbered = self.numbered.wrapping_add(1).max(1);
            (form.number, form.has_stop) = (NonZeroU32::new(self.numbered), has_stop);
        }
        if first_column.is_empty() && row_count > 1 {
            self.categories.break_loop(row_count, self.budget)?;
        }
        for (tag, &position) in tags.iter().zip(positions) {
            let stays_in_loop = std::ptr::eq(tag.category, first_category)
                || tag.category.eq_ignore_ascii_case(first_category);
            if !stays_in_loop && row_count > 1 && form.number.is_none() {
                notes.of_tag("a loop of several categories becomes a loop for each", *tag);
            }
            let is_suspect = self.watched[position]
                && !self.search.numeric[position]
                && matches!(ItemType::of(tag.text), ItemType::Integer | ItemType::Float);
            let cells = built.next();
            let add = || {
                if is_suspect && self.holds_words(text, cells.as_ref(), position)? {
                    notes.of_tag(WORDS_FOR_NUMBERS, *tag);
                }
                let position = position as u32;
                let values = match cells {
                    None => Values::Loop { of, position },
                    Some(_) => Values::Built,
                };
                if let Some(earlier) = self.add_item(tag, values, row_count, notes)? {
                    return Err(self.twice(earlier, tag));
                }
                self.categories.set_form(form);
                let Some(cells) = cells else { return Ok(()) };
                self.budget.charge_len(cells.footprint() + OVERHEAD)?;
                let (category, position) = self.categories.latest();
                Ok(self
                    .budget
                    .push(&mut self.built, (category, position, cells))?)
            };
            add().map_err(|error| error.within(tag.text).at_index(tag.at))?;
        }
        Ok(())
    }

    /// Whether a column of the latest loop does. A range such as `6.5-7.5` is no word.
    fn holds_words(&self, text: &str, built: Option<&Cells>, position: usize) -> Result<bool> {
        let is_word =
            |text: &str| text.starts_with(char::is_alphabetic) && parse_float(text).is_none();
        let holds =
            |cells: &Cells| matches!(&cells.store, Store::Strings(it) if it.table().any(is_word));
        let (None, Some(latest)) = (built, self.spans.loops.last()) else {
            return Ok(built.is_some_and(holds));
        };
        let text = &text.as_bytes()[self.search.origin..];
        let cells = latest.column(text, &self.spans.index, position, self.budget)?;
        Ok(holds(&cells))
    }

    /// Like [`Categories::add`].
    #[inline]
    fn add_item(
        &mut self,
        tag: &Tag<'t>,
        values: Values,
        row_count: usize,
        notes: &mut Notes,
    ) -> Result<Option<usize>> {
        if let Some(earlier) = self.categories.add(tag, row_count, notes, self.budget)? {
            return Ok(Some(earlier));
        }
        let end = tag.at - self.search.origin + tag.text.len();
        let name = end - tag.column.len()..end;
        (self.budget).push(&mut self.spans.items, Item { name, values })?;
        Ok(None)
    }

    /// The finished block, of which `text` is all. The builder is then ready for the next.
    ///
    /// Building one of its columns may take `limit` bytes.
    pub(super) fn finish<'a>(
        &mut self,
        name: &str,
        text: Shared<'a>,
        limit: u64,
    ) -> Result<Block<'a>> {
        let drafts = &self.categories.drafts;
        let names: usize = drafts.iter().map(|it| it.name.len() + OVERHEAD).sum();
        let columns = self.spans.items.len() * size_of::<Column<'_>>();
        (self.budget).charge_len(name.len() + 4 * OVERHEAD + names + columns)?;
        self.spans.index.trim(self.budget);
        (self.spans.limit, self.expected_columns) = (limit, self.spans.items.len());
        let home = Arena::home(text, Arc::new(mem::take(&mut self.spans)));
        let mut categories = self.budget.collect(drafts.iter().map(|draft| Category {
            name: String::from(&*draft.name).into(),
            row_count: draft.row_count,
            form: draft.form,
            columns: match draft.run() {
                Some(run) => home.columns(run),
                None => {
                    let mut list =
                        Vec::from_iter(self.categories.items(draft).map(|it| home.column(it)));
                    list.reverse();
                    Columns::Listed(list)
                }
            },
        }))?;
        for (category, position, cells) in self.built.drain(..) {
            categories[category].columns.to_mut()[position].set_body(Body::Parsed(cells.into()));
        }
        self.categories.clear(self.budget);
        Ok(Block::new(name.to_owned(), categories))
    }
}
