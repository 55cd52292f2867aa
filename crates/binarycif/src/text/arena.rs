//! Columns that are still spans of their block's text.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use deltapack_core::Budget;
use deltapack_core::memory::copy_bytes;

use super::cell::column_of_one;
use super::index::Index;
use super::loops::Loop;
use super::value::Value;
use super::word::Head;
use crate::cells::Cells;
use crate::columns::{AnyHome, Home};
use crate::shared::{Shared, as_text, is_worth_keeping};
use crate::{Array, ItemType, Mask, Result};

/// What the columns of a block share.
pub(crate) struct Arena<'a> {
    text: Shared<'a>,
    spans: Arc<Spans>,
}

/// Where things lie in the text of a block.
#[derive(Default)]
pub(super) struct Spans {
    pub(super) items: Vec<Item>,
    pub(super) loops: Vec<Loop>,
    pub(super) index: Index,
    /// The memory that building one column may take.
    pub(super) limit: u64,
}

/// A tag and its values.
pub(super) struct Item {
    /// That of the column.
    pub(super) name: Range<usize>,
    pub(super) values: Values,
}

#[derive(Clone, Copy)]
pub(super) enum Values {
    /// The one that starts here.
    Pair(usize),
    /// At a `position` in one of [`Spans::loops`].
    Loop { of: u32, position: u32 },
    /// They are a column already.
    Built,
}

/// A column of text that is parsed each time it is asked for.
#[derive(Clone)]
pub(crate) struct Span<'a> {
    pub(crate) arena: Arc<Arena<'a>>,
    pub(crate) item: usize,
}

impl Span<'_> {
    fn item(&self) -> &Item {
        &self.arena.spans.items[self.item]
    }

    pub(crate) fn name(&self) -> &str {
        as_text(&self.arena.text[self.item().name.clone()])
    }

    pub(crate) fn row_count(&self) -> usize {
        match self.item().values {
            Values::Loop { of, .. } => self.arena.spans.loops[of as usize].row_count,
            _ => 1,
        }
    }

    pub(crate) fn cells(&self) -> Result<Cells> {
        let (text, spans) = (&*self.arena.text, &self.arena.spans);
        let budget = Budget::for_file(Some(spans.limit), 0);
        match self.item().values {
            Values::Pair(start) => column_of_one(text, start, &budget),
            Values::Loop { of, position } => {
                spans.loops[of as usize].column(text, &spans.index, position as usize, &budget)
            }
            Values::Built => unreachable!("a column that is built has no span"),
        }
    }

    /// Like [`Loop::ragged_floats`].
    pub(crate) fn ragged_floats(&self, item_type: ItemType) -> Result<Option<Array>> {
        let (text, spans) = (&*self.arena.text, &self.arena.spans);
        let Values::Loop { of, position } = self.item().values else {
            return Ok(None);
        };
        spans.loops[of as usize].ragged_floats(text, &spans.index, position as usize, item_type)
    }

    /// That of [`cells`](Self::cells), in less time.
    pub(crate) fn mask(&self) -> Result<Option<Vec<Mask>>> {
        let (text, spans) = (&*self.arena.text, &self.arena.spans);
        let masks = match self.item().values {
            Values::Pair(start) => vec![Head::at(text, start).mask()],
            Values::Loop { of, position } => {
                spans.loops[of as usize].masks(text, &spans.index, position as usize)?
            }
            Values::Built => unreachable!("a column that is built has no span"),
        };
        let hides = (masks.iter()).fold(false, |any, &mask| any | (mask != Mask::Present));
        Ok(hides.then_some(masks))
    }

    /// About how many bytes of the text are this column's.
    pub(crate) fn share(&self) -> usize {
        /// The rest of a tag, and the space around it.
        const FRAME: usize = 32;
        let item = self.item();
        let values = match item.values {
            Values::Pair(start) => {
                Value::at(&self.arena.text, start).map_or(0, |it| it.bytes.len())
            }
            Values::Loop { of, .. } => {
                let of = &self.arena.spans.loops[of as usize];
                of.len / of.width
            }
            Values::Built => 0,
        };
        FRAME + item.name.len() + values
    }
}

impl<'a> Arena<'a> {
    pub(super) fn home(text: Shared<'a>, spans: Arc<Spans>) -> AnyHome<'a> {
        match text.owned() {
            Some(text) => AnyHome::Owned(Home::Text(Arc::new(Arena { text, spans }))),
            None => AnyHome::Borrowed(Home::Text(Arc::new(Self { text, spans }))),
        }
    }

    /// The same without a borrow, unless its text is too much to keep for the `used` bytes.
    pub(crate) fn kept_for(&self, used: usize) -> Result<Option<Arc<Arena<'static>>>> {
        let text = match self.text.kept_for(used) {
            Some(text) => text,
            None if is_worth_keeping(self.text.len(), used) => Shared::own(copy_bytes(&self.text)?),
            None => return Ok(None),
        };
        let spans = self.spans.clone();
        Ok(Some(Arc::new(Arena { text, spans })))
    }
}

impl fmt::Debug for Span<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {} rows of text", self.name(), self.row_count())
    }
}
