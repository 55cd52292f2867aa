//! The grammar of CIF 1.1: blocks of tag-value pairs and loops.

use std::borrow::Cow;

use deltapack_core::{Budget, Place};

use super::block::BlockBuilder;
use super::lexer::Lexer;
use super::notes::Notes;
use super::origin::Origin;
use super::token::{Keyword, Tag};
use super::{charset, cif2};
use crate::digest::Digest;
use crate::error::excerpt;
use crate::selection::Filter;
use crate::shared::{Shared, as_text, is_worth_keeping};
use crate::tag::split_tag;
use crate::{Block, Error, ErrorKind, Result};

/// How a text is read.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// Whether all columns are about to be used, so that those of a long loop are built at once.
    pub(crate) builds_long_loops: bool,
    /// False only to test that the outcome is the same.
    pub(crate) finds_aligned: bool,
    /// The memory that building a column may take later.
    pub(crate) limit: u64,
}

/// A file, or a piece of one, as characters.
pub(crate) struct Text<'t, 'a> {
    /// UTF-8, without a byte-order mark.
    shared: Shared<'a>,
    /// The same, if it is a part of the input.
    checked: Option<&'t str>,
    origin: Origin,
    not_utf8: Option<Place>,
}

impl<'t, 'a> Text<'t, 'a> {
    pub(crate) fn decode(bytes: &'t Shared<'a>, origin: Origin, budget: &Budget) -> Result<Self> {
        let (text, not_utf8) = charset::decode(bytes, origin.is_unicode, budget)
            .map_err(|error| error.map_place(|place| Some(origin.locate(place?))))?;
        let (shared, checked) = match text {
            Cow::Borrowed(text) => (
                bytes.slice(bytes.len() - text.len()..bytes.len()),
                Some(text),
            ),
            Cow::Owned(text) => (Shared::own(text.into_bytes()), None),
        };
        Ok(Self {
            shared,
            checked,
            origin,
            not_utf8,
        })
    }

    /// Whether it had to be converted, and so shares nothing with the input.
    pub(crate) fn is_copy(&self) -> bool {
        self.checked.is_none()
    }

    pub(crate) fn parser(
        &'t self,
        filter: &'t Filter,
        plan: Plan,
        budget: &'t Budget,
    ) -> Result<Parser<'t, 'a>> {
        let text = self.checked.unwrap_or_else(|| as_text(&self.shared));
        if self.origin.is_cif2 {
            cif2::refuse_new_syntax(text).map_err(|error| self.blame(error))?;
        }
        let mut notes = Notes::default();
        if let Some(place) = self.not_utf8 {
            notes.add(charset::NOT_UTF8, "", place);
        }
        Ok(Parser {
            source: self,
            lexer: Lexer::new(text),
            filter,
            plan,
            budget,
            block: BlockBuilder::new(plan.finds_aligned, budget),
            notes,
            category: "",
            tags: Vec::new(),
            positions: Vec::new(),
        })
    }

    /// Turns a byte offset into a line and column. That takes a pass over the text, so it is done last.
    fn locate(&self, place: Place) -> Place {
        self.origin.locate(match place {
            Place::Byte(offset) => Place::in_text(&self.shared, offset as usize),
            other => other,
        })
    }

    fn blame(&self, error: Error) -> Error {
        error.map_place(|place| Some(self.locate(place?)))
    }
}

pub(crate) struct Parser<'t, 'a> {
    source: &'t Text<'t, 'a>,
    lexer: Lexer<'t>,
    filter: &'t Filter,
    plan: Plan,
    budget: &'t Budget,
    block: BlockBuilder<'t>,
    notes: Notes,
    /// That of the last tag, if it had a dot.
    category: &'t str,
    /// The tags of the last loop that are kept, and their positions in a row.
    tags: Vec<Tag<'t>>,
    positions: Vec<usize>,
}

impl<'t, 'a> Parser<'t, 'a> {
    /// The next block that the filter keeps.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block<'a>>> {
        (self.block()).map_err(|error| self.source.blame(error.at_index(self.lexer.at)))
    }

    pub(crate) fn into_notes(self) -> Notes {
        self.notes.locate(|place| self.source.locate(place))
    }

    fn block(&mut self) -> Result<Option<Block<'a>>> {
        while !self.lexer.is_at_end() {
            let is_global = match self.keyword() {
                Some(Keyword::Data) => false,
                Some(Keyword::Global) => true,
                _ => return Err(self.unexpected("`data_` and a block's name")),
            };
            let start = self.lexer.at;
            // The name follows the keyword's underscore, so `global_` has none.
            let (_, name) = self.lexer.word().split_once('_').unwrap_or_default();
            if self.lexer.is_at_end() && !self.source.origin.is_last {
                break;
            }
            if self.filter.keeps_block(name) {
                self.block.begin(start, self.lexer.text.len() - start)?;
                self.items()?;
                let text = self.source.shared.slice(start..self.lexer.at);
                let block = self.block.finish(name, text, self.plan.limit)?;
                return Ok(Some(Block { is_global, ..block }));
            }
            self.skip_block()?;
        }
        Ok(None)
    }

    fn skip_block(&mut self) -> Result<()> {
        loop {
            self.lexer.skip_values()?;
            if matches!(self.keyword(), None | Some(Keyword::Data | Keyword::Global)) {
                return Ok(());
            }
            self.lexer.word();
        }
    }

    fn items(&mut self) -> Result<()> {
        while !self.lexer.is_at_end() {
            if self.lexer.is_at_tag() {
                self.pair()?;
                continue;
            }
            match self.keyword() {
                Some(Keyword::Data | Keyword::Global) => break,
                Some(Keyword::Loop) => self.table()?,
                Some(Keyword::Save) => {
                    let cause = "save frames have no place in BinaryCIF";
                    return Err(Error::unrepresentable(cause).within(self.lexer.peek_word()));
                }
                _ => return Err(self.unexpected("a tag or `loop_`")),
            }
        }
        Ok(())
    }

    #[inline]
    fn pair(&mut self) -> Result<()> {
        let (tag, start) = (self.tag(), self.lexer.at);
        if !(self.lexer.skip_value()).map_err(|error| error.within(tag.text))? {
            return Err(self.unexpected("a value").within(tag.text));
        }
        match self.filter.keeps_column(tag.category, tag.column) {
            true => self.block.add_pair(&tag, start, &mut self.notes),
            false => Ok(()),
        }
    }

    fn table(&mut self) -> Result<()> {
        self.lexer.word();
        self.tags.clear();
        self.positions.clear();
        let (mut first, mut width) = (None, 0);
        while self.lexer.is_at_tag() {
            let tag = self.tag();
            first.get_or_insert(tag);
            if self.filter.keeps_column(tag.category, tag.column) {
                self.budget.push(&mut self.tags, tag)?;
                self.budget.push(&mut self.positions, width)?;
            }
            width += 1;
        }
        let Some(first) = first else {
            return Err(self.unexpected("a tag").within("loop_"));
        };
        let in_category = |error: Error| error.within(first.category);
        if self.lexer.is_at_end() {
            let cause = "the last loop has no values, so the file may be cut short";
            self.notes.of_tag(cause, first);
        }
        let (tags, positions) = (&self.tags[..], &self.positions[..]);
        if tags.is_empty() {
            return self.lexer.skip_values().map_err(in_category);
        }
        // A few columns are no reason to index all the others.
        let at_once = self.plan.builds_long_loops || !is_worth_keeping(width, tags.len());
        let rows = (self.block).read_rows(&mut self.lexer, width, (tags, positions), at_once);
        let (text, rows) = (self.lexer.text, rows.map_err(in_category)?);
        (self.block).add_loop(text, (tags, positions), rows, &mut self.notes)
    }

    fn keyword(&self) -> Option<Keyword> {
        Keyword::of(self.lexer.peek_word().as_bytes())
    }

    #[inline]
    fn tag(&mut self) -> Tag<'t> {
        let at = self.lexer.at;
        let text = self.lexer.word();
        // Nearly every tag has the category of the one before it, which saves looking for the dot.
        let (category, column) = match text
            .strip_prefix(self.category)
            .and_then(|rest| rest.strip_prefix('.'))
        {
            Some(column) if !column.is_empty() => (self.category, column),
            _ => split_tag(text),
        };
        self.category = if column.is_empty() { "" } else { category };
        Tag {
            text,
            category,
            column,
            digest: Digest::of(column),
            at,
        }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let rest = &self.lexer.text[self.lexer.at..];
        let found = match (self.lexer.peek_word(), rest.get(..1)) {
            ("", None) => return ErrorKind::Truncated.into(),
            ("", Some(control)) => control,
            (word, _) => word,
        };
        Error::invalid(format!("expected {expected}, found `{}`", excerpt(found)))
    }
}
