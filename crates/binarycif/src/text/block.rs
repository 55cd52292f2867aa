//! Gathering the pairs and loops of a block.

use std::mem;
use std::sync::Arc;

use deltapack_core::Budget;

use super::arena::{Arena, Item, Span, Spans, Values};
use super::categories::Categories;
use super::index::Search;
use super::lexer::Lexer;
use super::loops::{self, Rows};
use super::notes::Notes;
use super::token::Tag;
use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::item_type::Items;
use crate::number::parse_float;
use crate::shared::Shared;
use crate::{Block, Category, Column, ItemType, Result};

/// What the allocator adds to the few small buffers of a block, a category or a built column.
const OVERHEAD: usize = 96;

const WORDS_FOR_NUMBERS: &str =
    "this numeric item holds words; if a row lacks a value, all after it are in the wrong columns";

/// Builds the blocks of a text, one after another.
pub(super) struct BlockBuilder<'t> {
    categories: Categories<'t>,
    /// Its items are the members of `categories`.
    spans: Spans,
    /// The items that have no span, in order.
    built: Vec<Cells>,
    pub(super) search: Search,
    budget: &'t Budget,
}

impl<'t> BlockBuilder<'t> {
    pub(super) fn new(finds_aligned: bool, budget: &'t Budget) -> Self {
        Self {
            categories: Categories::default(),
            spans: Spans::default(),
            built: Vec::new(),
            search: Search {
                origin: 0,
                has_words: Vec::new(),
                finds_aligned,
            },
            budget,
        }
    }

    /// Adds `tag`, whose value starts at `start`.
    #[inline]
    pub(super) fn add_pair(
        &mut self,
        tag: &Tag<'t>,
        start: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        (self.add_item(tag, Values::Pair(start - self.search.origin), 1, notes))
            .map_err(|error| error.within(tag.text).at_index(tag.at))
    }

    /// Like [`loops::read`], for a loop of `width` tags.
    pub(super) fn read_rows(
        &mut self,
        lexer: &mut Lexer<'_>,
        width: usize,
        wanted: Option<&[usize]>,
    ) -> Result<Rows> {
        let (search, index) = (&mut self.search, &mut self.spans.index);
        search.has_words.clear();
        self.budget.reserve(&mut search.has_words, width)?;
        search.has_words.resize(width, false);
        loops::read(lexer, index, search, wanted, self.budget)
    }

    /// Adds `tags`, which have these `positions` in the `rows` that were just read of `text`.
    pub(super) fn add_loop(
        &mut self,
        text: &str,
        tags: &[Tag<'t>],
        positions: &[usize],
        rows: Rows,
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
                    .map_err(|error| crate::Error::from(error).within(tags[0].category))?;
                self.budget.push(&mut self.spans.loops, indexed)?;
                (row_count, Default::default())
            }
        };
        let (first_category, first_column) = (tags[0].category, tags[0].column);
        let first_items = Items::of(first_category);
        if first_column.is_empty() && row_count > 1 {
            self.categories.break_loop(row_count, self.budget)?;
        }
        for (tag, &position) in tags.iter().zip(positions) {
            let stays_in_loop = match (tag.category, tag.column) {
                (_, "") => first_column.is_empty(),
                (category, _) => {
                    std::ptr::eq(category, first_category)
                        || category.eq_ignore_ascii_case(first_category)
                }
            };
            if !stays_in_loop && row_count > 1 {
                notes.of_tag("a loop of several categories becomes a loop for each", *tag);
            }
            let items = || match stays_in_loop {
                true => first_items,
                false => Items::of(tag.category),
            };
            let is_suspect = tags.len() > 1
                && self.search.has_words[position]
                && matches!(items().get(tag.column), ItemType::Integer | ItemType::Float);
            let cells = built.next();
            let add = || {
                if is_suspect && self.holds_words(text, cells.as_ref(), position)? {
                    notes.of_tag(WORDS_FOR_NUMBERS, *tag);
                }
                let position = position as u32;
                let values = match cells {
                    Some(cells) => self.keep(cells)?,
                    None => Values::Loop { of, position },
                };
                self.add_item(tag, values, row_count, notes)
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

    fn keep(&mut self, cells: Cells) -> Result<Values> {
        self.budget.charge_len(cells.footprint() + OVERHEAD)?;
        self.budget.push(&mut self.built, cells)?;
        Ok(Values::Built)
    }

    #[inline]
    fn add_item(
        &mut self,
        tag: &Tag<'t>,
        values: Values,
        row_count: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        self.categories.add(tag, row_count, notes, self.budget)?;
        let end = tag.at - self.search.origin + tag.text.len();
        let name = end - tag.column.len()..end;
        Ok((self.budget).push(&mut self.spans.items, Item { name, values })?)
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
        let Categories {
            drafts, members, ..
        } = &self.categories;
        let names: usize = drafts.iter().map(|it| it.name.len() + OVERHEAD).sum();
        let columns = members.len() * size_of::<Column<'_>>();
        self.budget
            .charge_len(name.len() + 4 * OVERHEAD + names + columns)?;
        let mut categories = self.budget.collect(drafts.iter().map(|draft| Category {
            name: draft.name.to_string().into(),
            row_count: draft.row_count,
            columns: Vec::with_capacity(draft.width),
        }))?;
        self.spans.index.trim(self.budget);
        self.spans.limit = limit;
        let spans = Arc::new(mem::take(&mut self.spans));
        let (arena, mut built) = (Arc::new(Arena { text, spans }), self.built.drain(..));
        for (item, (member, own)) in members.iter().zip(&arena.spans.items).enumerate() {
            let mut column = Column::unnamed(Body::Text(Span {
                arena: arena.clone(),
                item,
            }));
            column.was_in_loop = !matches!(own.values, Values::Pair(_));
            if let Values::Built = own.values
                && let Some(cells) = built.next()
            {
                column.set_body(Body::Parsed(Box::new(cells)));
            }
            categories[member.category].columns.push(column);
        }
        drop(built);
        self.categories.clear(self.budget);
        Ok(Block::new(name.to_owned(), categories))
    }
}
