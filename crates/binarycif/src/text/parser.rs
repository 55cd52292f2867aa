//! The grammar of CIF 1.1: blocks of tag-value pairs and loops.

use std::borrow::Cow;

use deltapack_core::{Budget, Lease, Place};

use super::block::BlockBuilder;
use super::builder::Builder;
use super::lexer::Lexer;
use super::notes::Notes;
use super::origin::Origin;
use super::rows::RowReader;
use super::token::{Keyword, Tag};
use super::{cell, charset, cif2};
use crate::error::excerpt;
use crate::selection::Filter;
use crate::tag::split_tag;
use crate::{Block, Error, ErrorKind, Result};

/// Few loops have more tags.
const USUAL_WIDTH: usize = 16;

/// A file, or a piece of one, as characters.
pub(crate) struct Text<'a> {
    text: Cow<'a, str>,
    origin: Origin,
    not_utf8: Option<Place>,
}

impl<'a> Text<'a> {
    pub(crate) fn decode(bytes: &'a [u8], origin: Origin, budget: &Budget) -> Result<Self> {
        let (text, not_utf8) = charset::decode(bytes, origin.is_unicode, budget)
            .map_err(|error| error.map_place(|place| Some(origin.locate(place?))))?;
        let text = Self {
            text,
            origin,
            not_utf8,
        };
        if origin.is_cif2 {
            cif2::refuse_new_syntax(&text.text).map_err(|error| text.blame(error))?;
        }
        Ok(text)
    }

    pub(crate) fn parser<'t>(&'t self, filter: &'t Filter, budget: &'t Budget) -> Parser<'t> {
        let mut notes = Notes::default();
        if let Some(place) = self.not_utf8 {
            notes.add(charset::NOT_UTF8, "", place);
        }
        Parser {
            source: self,
            lexer: Lexer::new(&self.text, 0),
            filter,
            budget,
            rows: RowReader::new(budget),
            block: BlockBuilder::new(budget),
            notes,
            category: "",
        }
    }

    /// Turns a byte offset into a line and column. That takes a pass over the text, so it is done last.
    fn locate(&self, place: Place) -> Place {
        self.origin.locate(match place {
            Place::Byte(offset) => Place::in_text(self.text.as_bytes(), offset as usize),
            other => other,
        })
    }

    fn blame(&self, error: Error) -> Error {
        error.map_place(|place| Some(self.locate(place?)))
    }
}

pub(crate) struct Parser<'t> {
    source: &'t Text<'t>,
    lexer: Lexer<'t>,
    filter: &'t Filter,
    budget: &'t Budget,
    rows: RowReader<'t>,
    block: BlockBuilder<'t>,
    notes: Notes,
    /// That of the last tag, if it had a dot.
    category: &'t str,
}

impl<'t> Parser<'t> {
    /// The next block that the filter keeps.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block<'t>>> {
        (self.block()).map_err(|error| self.source.blame(error.at_index(self.lexer.at)))
    }

    pub(crate) fn into_notes(self) -> Notes {
        self.notes.locate(|place| self.source.locate(place))
    }

    fn block(&mut self) -> Result<Option<Block<'t>>> {
        while !self.lexer.is_at_end() {
            let is_global = match self.keyword() {
                Some(Keyword::Data) => false,
                Some(Keyword::Global) => true,
                _ => return Err(self.unexpected("`data_` and a block's name")),
            };
            // The name follows the keyword's underscore, so `global_` has none.
            let (_, name) = self.lexer.word().split_once('_').unwrap_or_default();
            if self.lexer.is_at_end() && !self.source.origin.is_last {
                break;
            }
            if self.filter.keeps_block(name) {
                self.items()?;
                let block = self.block.finish(name)?;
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

    fn pair(&mut self) -> Result<()> {
        let tag = self.tag();
        let Some(value) = self.lexer.value().map_err(|error| error.within(tag.text))? else {
            return Err(self.unexpected("a value").within(tag.text));
        };
        if !self.filter.keeps_column(tag.category, tag.column) {
            return Ok(());
        }
        let cells = cell::column_of_one(self.lexer.text, value)?;
        self.block.add_pair(tag, cells, &mut self.notes)
    }

    fn table(&mut self) -> Result<()> {
        self.lexer.word();
        let mut lease = Lease::new(self.budget);
        // The tags that are kept, and their positions in a row.
        let (mut tags, mut positions) = (
            Vec::with_capacity(USUAL_WIDTH),
            Vec::with_capacity(USUAL_WIDTH),
        );
        let (mut first, mut width) = (None, 0);
        while self.lexer.is_at_tag() {
            let tag = self.tag();
            first.get_or_insert(tag);
            if self.filter.keeps_column(tag.category, tag.column) {
                lease.reserve(&mut tags, 1)?;
                lease.reserve(&mut positions, 1)?;
                tags.push(tag);
                positions.push(width);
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
        if tags.is_empty() {
            return self.lexer.skip_values().map_err(in_category);
        }
        // A column has a builder in the loop, in the stretch being read, and on its way between.
        lease.charge(width * 4 * size_of::<Builder<'_>>())?;
        let columns = self.rows.read(&mut self.lexer, width, &positions);
        (self.block).add_loop(&tags, columns.map_err(in_category)?, &mut self.notes)
    }

    fn keyword(&self) -> Option<Keyword> {
        Keyword::of(self.lexer.peek_word())
    }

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
