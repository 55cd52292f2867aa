//! The grammar of CIF 1.1: blocks of tag-value pairs and loops.

use deltapack_core::{Budget, Lease};

use super::block::{BlockBuilder, Tag, Warnings};
use super::builder::Builder;
use super::lexer::Lexer;
use super::rows::read_rows;
use super::token::Keyword;
use super::{charset, cif2};
use crate::error::excerpt;
use crate::tag::split_tag;
use crate::{Block, Error, ErrorKind, File, Result};

pub(crate) fn read(bytes: &[u8], budget: &Budget) -> Result<File<'static>> {
    let (text, charset_warning) = charset::decode(bytes, budget)?;
    let mut parser = Parser {
        lexer: Lexer::new(&text, 0),
        budget,
        warnings: Warnings::default(),
    };
    let mut file =
        (parser.file()).map_err(|error| error.at_index(parser.lexer.at).in_text(&text))?;
    file.warnings.extend(charset_warning);
    file.warnings.extend(parser.warnings.into_messages(&text));
    Ok(file)
}

struct Parser<'t, 'b> {
    lexer: Lexer<'t>,
    budget: &'b Budget,
    warnings: Warnings,
}

impl<'t, 'b> Parser<'t, 'b> {
    fn file(&mut self) -> Result<File<'static>> {
        if cif2::is_declared(self.lexer.text) {
            cif2::refuse_new_syntax(self.lexer.text)?;
        }
        let mut blocks = Vec::new();
        while !self.lexer.is_at_end() {
            let is_global = match self.keyword() {
                Some(Keyword::Data) => false,
                Some(Keyword::Global) => true,
                _ => return Err(self.unexpected("`data_` and a block's name")),
            };
            // The name follows the keyword's underscore, so `global_` has none.
            let (_, name) = self.lexer.word().split_once('_').unwrap_or_default();
            self.budget.reserve(&mut blocks, 1)?;
            let block = self.block()?.finish(name)?;
            blocks.push(Block { is_global, ..block });
        }
        Ok(File::new(blocks))
    }

    fn block(&mut self) -> Result<BlockBuilder<'b>> {
        let mut block = BlockBuilder::new(self.budget);
        while !self.lexer.is_at_end() {
            match self.keyword() {
                Some(Keyword::Data | Keyword::Global) => break,
                Some(Keyword::Tag) => self.pair(&mut block)?,
                Some(Keyword::Loop) => self.table(&mut block)?,
                Some(Keyword::Save) => {
                    let cause = "save frames have no place in BinaryCIF";
                    return Err(Error::unrepresentable(cause).within(self.lexer.peek_word()));
                }
                Some(Keyword::Stop) | None => return Err(self.unexpected("a tag or `loop_`")),
            }
        }
        Ok(block)
    }

    fn pair(&mut self, block: &mut BlockBuilder<'b>) -> Result<()> {
        let tag = self.tag();
        let mut column = Builder::new(self.budget);
        match self.lexer.value().map_err(|error| error.within(tag.text))? {
            Some(value) => column.extend(self.lexer.text, [value].iter())?,
            None => return Err(self.unexpected("a value").within(tag.text)),
        }
        block.add(&[tag], vec![column.finish()?], &mut self.warnings)
    }

    fn table(&mut self, block: &mut BlockBuilder<'b>) -> Result<()> {
        self.lexer.word();
        let mut lease = Lease::new(self.budget);
        let mut tags = Vec::new();
        while self.keyword() == Some(Keyword::Tag) {
            lease.reserve(&mut tags, 1)?;
            // A column has a builder in the loop, in the stretch being read, and on its way between.
            lease.charge(4 * size_of::<Builder<'_>>())?;
            tags.push(self.tag());
        }
        let Some(first) = tags.first() else {
            return Err(self.unexpected("a tag").within("loop_"));
        };
        let (category, _) = split_tag(first.text);
        if self.lexer.is_at_end() {
            self.warnings.note(
                "the last loop has no values, so the file may be cut short",
                *first,
            );
        }
        let columns = read_rows(&mut self.lexer, tags.len(), self.budget);
        block.add(
            &tags,
            columns.map_err(|error| error.within(category))?,
            &mut self.warnings,
        )
    }

    fn keyword(&self) -> Option<Keyword> {
        Keyword::of(self.lexer.peek_word())
    }

    fn tag(&mut self) -> Tag<'t> {
        let at = self.lexer.at;
        let text = self.lexer.word();
        Tag { text, at }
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
