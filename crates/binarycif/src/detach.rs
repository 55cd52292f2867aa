//! Making a block independent of its input.
//!
//! It then keeps at most twice the bytes that its columns have there. Beyond that, the columns of
//! BinaryCIF are copied end to end, and those of text are built.

use std::sync::Arc;

use crate::binary::{Maps, Stored};
use crate::column::Body;
use crate::columns::Columns;
use crate::text::{Arena, Span};
use crate::{Block, Category, Column, Result};

impl Block<'_> {
    pub(crate) fn try_into_owned(self) -> Result<Block<'static>> {
        let mut detacher = Detacher::new(&self)?;
        let mut category = |category: Category<'_>| {
            let columns = category.columns.into_vec().into_iter();
            let columns = columns.map(|it| detacher.column(it));
            Ok(Category {
                name: category.name.into_owned().into(),
                row_count: category.row_count,
                columns: Columns::Listed(columns.collect::<Result<_>>()?),
                form: category.form,
            })
        };
        Ok(Block {
            name: self.name.into_owned().into(),
            categories: (self.categories.into_iter().map(&mut category)).collect::<Result<_>>()?,
            frames: (self.frames.into_iter().map(Self::try_into_owned)).collect::<Result<_>>()?,
            place: self.place,
            star_version: self.star_version,
            is_global: self.is_global,
            max_text_len: self.max_text_len,
        })
    }
}

/// The new homes of the columns of one block.
struct Detacher {
    /// The address of the arena of the first column of text, and its successor. Columns that came
    /// from other blocks are built.
    text: Option<(usize, Arc<Arena<'static>>)>,
    /// The copies of the columns of BinaryCIF, and how many have been handed out.
    maps: Option<(Arc<Maps<'static>>, usize)>,
}

fn address(span: &Span<'_>) -> usize {
    Arc::as_ptr(&span.arena).addr()
}

impl Detacher {
    fn new(block: &Block<'_>) -> Result<Self> {
        let (mut spans, mut stored) = (Vec::new(), Vec::new());
        for column in block.categories.iter().flat_map(Category::columns) {
            match &column.body {
                Body::Text(span) => spans.push(span),
                Body::Stored(own) => stored.push(own),
                Body::Parsed(_) | Body::Built(_) | Body::Encoded(_) => {}
            }
        }
        let mut text = None;
        if let Some(&first) = spans.first() {
            let own = spans.iter().filter(|span| address(span) == address(first));
            let arena = first.arena.kept_for(own.map(|span| span.share()).sum())?;
            text = arena.map(|arena| (address(first), arena));
        }
        let maps = (!stored.is_empty())
            .then(|| Maps::copy(&stored))
            .transpose()?;
        let maps = maps.map(|maps| (Arc::new(maps), 0));
        Ok(Self { text, maps })
    }

    fn column(&mut self, column: Column<'_>) -> Result<Column<'static>> {
        let mut name = column.name.map(|name| name.into_owned().into());
        let body = match (column.body, &self.text, &mut self.maps) {
            (Body::Parsed(cells), ..) => Body::Parsed(cells),
            (Body::Built(cells), ..) => Body::Built(cells),
            (Body::Encoded(encoded), ..) => Body::Encoded(Box::new(encoded.try_into_owned()?)),
            (Body::Text(span), Some((old, arena)), _) if address(&span) == *old => {
                let (arena, item) = (arena.clone(), span.item);
                Body::Text(Span { arena, item })
            }
            (Body::Text(span), ..) => {
                let name = name.get_or_insert_with(|| span.name().to_owned().into());
                let cells = span.cells().map_err(|error| error.within(name))?;
                Body::Parsed(cells.into())
            }
            (Body::Stored(_), _, maps) => {
                let (maps, count) = maps.as_mut().expect("each such column has been copied");
                let (maps, entry) = (maps.clone(), std::mem::replace(count, *count + 1));
                Body::Stored(Stored { maps, entry })
            }
        };
        Ok(Column { name, body })
    }
}
