//! The columns of a category, which are listed only when one is asked for.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use crate::Column;
use crate::binary::{Maps, Stored};
use crate::column::Body;
use crate::text::{Arena, Span};

/// An entry has hundreds of columns, and most programs look at one category.
#[derive(Clone)]
pub(crate) enum Columns<'a> {
    Listed(Vec<Column<'a>>),
    /// A cell that named `'a` would keep a `Category<'static>` from passing for a `Category<'a>`.
    /// So this is only for a file that has its own bytes.
    Unlisted(Home<'static>, Range<usize>, OnceLock<Vec<Column<'static>>>),
}

/// What the columns of a block share, in which each has a position.
#[derive(Clone)]
pub(crate) enum Home<'a> {
    Text(Arc<Arena<'a>>),
    Binary(Arc<Maps<'a>>),
}

/// A [`Home`], by whether it borrows its bytes.
pub(crate) enum AnyHome<'a> {
    Borrowed(Home<'a>),
    Owned(Home<'static>),
}

impl<'a> Home<'a> {
    #[inline]
    pub(crate) fn column(&self, position: usize) -> Column<'a> {
        let body = match self.clone() {
            Self::Text(arena) => Body::Text(Span {
                arena,
                item: position,
            }),
            Self::Binary(maps) => Body::Stored(Stored {
                maps,
                entry: position,
            }),
        };
        Column { name: None, body }
    }

    fn list(&self, positions: Range<usize>) -> Vec<Column<'a>> {
        positions.map(|position| self.column(position)).collect()
    }
}

impl<'a> AnyHome<'a> {
    pub(crate) fn columns(&self, positions: Range<usize>) -> Columns<'a> {
        match self {
            Self::Borrowed(home) => Columns::Listed(home.list(positions)),
            Self::Owned(home) => Columns::Unlisted(home.clone(), positions, OnceLock::new()),
        }
    }

    pub(crate) fn column(&self, position: usize) -> Column<'a> {
        match self {
            Self::Borrowed(home) => home.column(position),
            Self::Owned(home) => home.column(position),
        }
    }
}

impl<'a> Columns<'a> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Listed(list) => list.len(),
            Self::Unlisted(_, positions, _) => positions.len(),
        }
    }

    pub(crate) fn to_mut(&mut self) -> &mut Vec<Column<'a>> {
        if let Self::Unlisted(..) = self {
            *self = Self::Listed(std::mem::take(self).into_vec());
        }
        match self {
            Self::Listed(list) => list,
            Self::Unlisted(..) => unreachable!("they have just been listed"),
        }
    }

    pub(crate) fn into_vec(self) -> Vec<Column<'a>> {
        match self {
            Self::Listed(list) => list,
            Self::Unlisted(home, positions, list) => {
                list.into_inner().unwrap_or_else(|| home.list(positions))
            }
        }
    }
}

impl Default for Columns<'_> {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

impl<'a> Deref for Columns<'a> {
    type Target = [Column<'a>];

    fn deref(&self) -> &[Column<'a>] {
        match self {
            Self::Listed(list) => list,
            Self::Unlisted(home, positions, list) => {
                list.get_or_init(|| home.list(positions.clone()))
            }
        }
    }
}

impl fmt::Debug for Columns<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
