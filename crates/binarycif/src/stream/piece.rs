//! Whole blocks that can be parsed apart from the rest of their file.

use deltapack_core::Budget;

use super::buffer::Bytes;
use crate::binary::{self, Reader};
use crate::selection::Filter;
use crate::text::{Notes, Origin, Text};
use crate::{Block, Result};

pub(super) struct Piece {
    pub(super) bytes: Bytes,
    pub(super) form: Form,
}

pub(super) enum Form {
    Text(Origin),
    /// `count` blocks, from this offset in the file.
    Binary {
        offset: usize,
        count: u32,
        max_depth: usize,
    },
}

impl Piece {
    /// Hands each block that `filter` keeps to `visit`. Each has all that is left of `budget`.
    pub(super) fn parse(
        &self,
        filter: &Filter,
        budget: &Budget,
        mut visit: impl FnMut(Block<'_>) -> Result<()>,
    ) -> Result<Notes> {
        match self.form {
            Form::Text(origin) => {
                let text = Text::decode(&self.bytes, origin, budget)?;
                let mut parser = text.parser(filter, budget);
                let spare = budget.remaining();
                while let Some(block) = parser.next_block()? {
                    visit(block)?;
                    restore(budget, spare);
                }
                Ok(parser.into_notes())
            }
            Form::Binary {
                offset,
                count,
                max_depth,
            } => {
                let mut reader = Reader::new(&self.bytes, offset, max_depth, budget);
                let spare = budget.remaining();
                for _ in 0..count {
                    binary::read_block(&mut reader, filter)?.map_or(Ok(()), &mut visit)?;
                    restore(budget, spare);
                }
                Ok(Notes::default())
            }
        }
    }
}

/// Gives back what a block was charged, now that it is gone.
fn restore(budget: &Budget, spare: u64) {
    budget.refund(spare.saturating_sub(budget.remaining()));
}
