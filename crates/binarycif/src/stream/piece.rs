//! Whole blocks that can be parsed apart from the rest of their file.

use deltapack_core::Budget;

use super::buffer::Bytes;
use crate::binary::{BlockReader, Reader};
use crate::selection::Filter;
use crate::shared::Shared;
use crate::text::{Notes, Origin, Plan, Text};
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
    /// Hands each block that `filter` keeps to `visit`. Each has all that is left of `budget`, and
    /// a column that is built later has the whole `limit`.
    pub(super) fn parse(
        &self,
        filter: &Filter,
        budget: &Budget,
        limit: u64,
        mut visit: impl FnMut(Block<'_>) -> Result<()>,
    ) -> Result<Notes> {
        let bytes = Shared::Borrowed(&self.bytes);
        match self.form {
            Form::Text(origin) => {
                let plan = Plan {
                    builds_long_loops: true,
                    finds_aligned: true,
                    limit,
                };
                let text = Text::decode(&bytes, origin, budget)?;
                let mut parser = text.parser(filter, plan, budget)?;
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
                let mut reader = Reader::new(&bytes, offset, max_depth, budget);
                let mut blocks = BlockReader::new(&bytes, offset, filter);
                let spare = budget.remaining();
                for _ in 0..count {
                    blocks.read(&mut reader)?.map_or(Ok(()), &mut visit)?;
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
