//! The grammar of CIF 1.1: blocks of tag-value pairs, loops and save frames.

use std::mem;

use deltapack_core::{Budget, Place};

use super::block::BlockBuilder;
use super::lexer::Lexer;
use super::notes::Notes;
use super::source::Text;
use super::token::{Keyword, Tag};
use crate::digest::Digest;
use crate::error::excerpt;
use crate::selection::Filter;
use crate::shared::is_worth_keeping;
use crate::tag::split_tag;
use crate::{Block, Category, Error, ErrorKind, Result};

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

pub(crate) struct Parser<'t, 'a> {
    source: &'t Text<'t, 'a>,
    lexer: Lexer<'t>,
    filter: &'t Filter,
    plan: Plan,
    budget: &'t Budget,
    /// That of the block, or of the save frame that is being read.
    block: BlockBuilder<'t>,
    /// The other of the two.
    spare: BlockBuilder<'t>,
    is_in_frame: bool,
    /// The categories of the block or frame so far that have a tag that was stepped over.
    left_out: Vec<&'t str>,
    /// Those of the block so far.
    frames: Vec<Block<'a>>,
    notes: Notes,
    /// That of the last tag, if it had a dot.
    category: &'t str,
    /// The tags of the last loop that are kept, and their positions in a row.
    tags: Vec<Tag<'t>>,
    positions: Vec<usize>,
}

impl<'t, 'a> Parser<'t, 'a> {
    pub(super) fn new(
        source: &'t Text<'t, 'a>,
        text: &'t str,
        filter: &'t Filter,
        plan: Plan,
        budget: &'t Budget,
        notes: Notes,
    ) -> Self {
        let [block, spare] = [(); 2].map(|()| BlockBuilder::new(plan.finds_aligned, budget));
        Self {
            source,
            lexer: Lexer::new(text),
            filter,
            plan,
            budget,
            block,
            spare,
            is_in_frame: false,
            left_out: Vec::new(),
            frames: Vec::new(),
            notes,
            category: "",
            tags: Vec::new(),
            positions: Vec::new(),
        }
    }

    /// The next block that the filter keeps.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block<'a>>> {
        self.block().map_err(|mut error| {
            if let Some(first) = self.block.repeated.take() {
                let first = self.source.locate(Place::Byte(first as u64));
                let cause = format!("this tag also stands at {first}; remove one, or drop the tag");
                error =
                    (Error::invalid(cause).within(error.context())).map_place(|_| error.place());
            }
            self.source.blame(error.at_index(self.lexer.at))
        })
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
                let mut block = self.content(start, name)?;
                (block.is_global, block.frames) = (is_global, mem::take(&mut self.frames));
                let is_star = |_: &u32| block.categories.iter().any(Category::is_dotless);
                block.star_version = self.source.origin.star_version.filter(is_star);
                self.filter
                    .settle(&mut block, &mem::take(&mut self.left_out));
                return Ok(Some(block));
            }
            self.skip_items()?;
        }
        Ok(None)
    }

    /// The items of the block or frame that began at `start`.
    fn content(&mut self, start: usize, name: &str) -> Result<Block<'a>> {
        self.block.begin(start, self.lexer.text.len() - start)?;
        self.items()?;
        let text = self.source.shared.slice(start..self.lexer.at);
        self.block.finish(name, text, self.plan.limit)
    }

    fn frame(&mut self) -> Result<()> {
        let (start, word) = (self.lexer.at, self.lexer.peek_word());
        let name = &word["save_".len()..];
        if name.is_empty() {
            return Err(Error::invalid("`save_` ends no save frame here"));
        }
        self.lexer.word();
        let (outer, place) = (self.filter, Some(self.block.category_count()));
        self.is_in_frame = true;
        if let Some(filter) = outer.within_frame(name) {
            self.filter = filter;
            let of_block = mem::take(&mut self.left_out);
            mem::swap(&mut self.block, &mut self.spare);
            let mut frame = Block {
                place,
                ..self.content(start, name)?
            };
            mem::swap(&mut self.block, &mut self.spare);
            filter.settle(&mut frame, &mem::replace(&mut self.left_out, of_block));
            if !frame.categories.is_empty() || filter.keeps_empty_frames() {
                self.budget.push(&mut self.frames, frame)?;
            }
        } else {
            self.skip_items()?;
        }
        (self.filter, self.is_in_frame) = (outer, false);
        if !self.lexer.peek_word().eq_ignore_ascii_case("save_") {
            return Err(self.unexpected("`save_` to end the frame").within(word));
        }
        self.lexer.word();
        Ok(())
    }

    /// Steps over the rest of the block or frame.
    fn skip_items(&mut self) -> Result<()> {
        loop {
            self.lexer.skip_values()?;
            match self.keyword() {
                None | Some(Keyword::Data | Keyword::Global) => return Ok(()),
                Some(Keyword::Save) if self.is_in_frame => return Ok(()),
                _ => _ = self.lexer.word(),
            }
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
                Some(Keyword::Save) if self.is_in_frame => break,
                Some(Keyword::Save) => self.frame()?,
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
        match self.keeps(&tag)? {
            true => self
                .block
                .add_pair(self.lexer.text, &tag, start, &mut self.notes),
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
            let first = *first.get_or_insert(tag);
            if !self.lexer.is_at_tag() && width > 0 && self.is_pair_after(first, tag) {
                let cause = "the loop before this tag has no values, and is read as empty";
                self.notes.of_tag(cause, tag);
                self.lexer.at = tag.at;
                break;
            }
            if self.keeps(&tag)? {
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
            self.lexer.skip_values().map_err(in_category)?;
            Self::take_stop(&mut self.lexer);
            return Ok(());
        }
        // A few columns are no reason to index all the others.
        let at_once = self.plan.builds_long_loops || !is_worth_keeping(width, tags.len());
        let rows = (self.block).read_rows(&mut self.lexer, width, (tags, positions), at_once);
        let (text, rows) = (self.lexer.text, rows.map_err(in_category)?);
        let marks = (self.is_in_frame, Self::take_stop(&mut self.lexer));
        (self.block).add_loop(text, (tags, positions), rows, marks, &mut self.notes)
    }

    /// Whether `last`, which has just been read, is a pair after a loop that has no rows. Only one
    /// value follows, so it cannot be the last of several tags.
    fn is_pair_after(&self, first: Tag<'_>, last: Tag<'_>) -> bool {
        let mut ahead = Lexer { ..self.lexer };
        let is_on_its_line = !ahead.text[last.at..ahead.at].contains(['\n', '\r']);
        let is_apart = match last.column {
            // Without categories, a file that is cut short could look the same.
            "" => is_on_its_line,
            _ => !last.category.eq_ignore_ascii_case(first.category),
        };
        is_apart
            && matches!(ahead.skip_value(), Ok(true))
            && matches!(ahead.skip_value(), Ok(false))
            && !(last.column.is_empty() && ahead.is_at_end())
    }

    fn take_stop(lexer: &mut Lexer<'_>) -> bool {
        let is_there = Keyword::of(lexer.peek_word().as_bytes()) == Some(Keyword::Stop);
        is_there && !lexer.word().is_empty()
    }

    #[inline]
    fn keeps(&mut self, tag: &Tag<'t>) -> Result<bool> {
        let is_kept = self.filter.keeps_column(tag.category, tag.column);
        if !is_kept && self.left_out.last() != Some(&tag.category) {
            self.budget.push(&mut self.left_out, tag.category)?;
        }
        Ok(is_kept)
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
