//! Reading only some blocks, categories and columns.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;

use crate::error::excerpt;
use crate::tag::split_tag;

/// The parts of a file to read. The rest is stepped over, so faults in it may go unnoticed.
///
/// Names are in any letter case. A category is `atom_site` or `_atom_site`, and a column is
/// `_atom_site.Cartn_x`. A name that matches nothing gets a warning.
///
/// ```
/// use binarycif::{ReadOptions, Selection};
///
/// let text = b"data_A _cell.a 1 _cell.b 2 _entry.id A  data_B _cell.a 3";
/// let selection = Selection::default().with_blocks(["a"]).with_only(["cell"]).with_drop(["_cell.b"]);
/// let file = binarycif::decode_with(text, &ReadOptions::default().with_selection(selection))?;
/// assert_eq!(file.totals().columns, 1);
/// # Ok::<(), binarycif::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The blocks to read, by name. If there are none, all are read.
    pub blocks: Vec<String>,
    /// The categories and columns to read. If there are none, all are read.
    pub only: Vec<String>,
    /// The categories and columns to leave out, even if [`only`](Self::only) has them.
    pub drop: Vec<String>,
}

impl Selection {
    /// Adds to [`blocks`](Self::blocks).
    #[must_use]
    pub fn with_blocks(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.blocks.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds to [`only`](Self::only).
    #[must_use]
    pub fn with_only(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.only.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds to [`drop`](Self::drop).
    #[must_use]
    pub fn with_drop(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.drop.extend(names.into_iter().map(Into::into));
        self
    }
}

/// A [`Selection`] at work, which notes the names that have matched. Threads can share one.
pub(crate) struct Filter {
    blocks: Vec<Name>,
    /// Where in `blocks` each name is, by its lower case, with and without any `data_`.
    block_positions: HashMap<String, Vec<usize>>,
    only: Vec<Name>,
    drop: Vec<Name>,
}

struct Name {
    text: String,
    has_matched: AtomicBool,
}

impl Name {
    /// The column that it names in `category`, which is empty for all of them.
    fn column_in(&self, category: &str) -> Option<&str> {
        fn bare(name: &str) -> &str {
            name.strip_prefix('_').unwrap_or(name)
        }
        let (own, column) = split_tag(&self.text);
        bare(own)
            .eq_ignore_ascii_case(bare(category))
            .then_some(column)
    }
}

impl Filter {
    pub(crate) fn new(selection: &Selection) -> Self {
        let names = |texts: &[String]| {
            Vec::from_iter(texts.iter().map(|text| Name {
                text: text.clone(),
                has_matched: AtomicBool::new(false),
            }))
        };
        let mut block_positions = HashMap::<_, Vec<_>>::default();
        for (position, name) in selection.blocks.iter().enumerate() {
            let name = name.to_ascii_lowercase();
            for key in [Some(&*name), name.strip_prefix("data_")]
                .into_iter()
                .flatten()
            {
                block_positions
                    .entry(key.to_owned())
                    .or_default()
                    .push(position);
            }
        }
        Self {
            blocks: names(&selection.blocks),
            block_positions,
            only: names(&selection.only),
            drop: names(&selection.drop),
        }
    }

    pub(crate) fn keeps_every_block(&self) -> bool {
        self.blocks.is_empty()
    }

    #[inline]
    pub(crate) fn keeps_every_column(&self) -> bool {
        self.only.is_empty() && self.drop.is_empty()
    }

    pub(crate) fn keeps_block(&self, name: &str) -> bool {
        if self.keeps_every_block() {
            return true;
        }
        let positions = self.block_positions.get(&name.to_ascii_lowercase());
        for &position in positions.into_iter().flatten() {
            self.blocks[position].has_matched.store(true, Relaxed);
        }
        positions.is_some()
    }

    /// Whether a name picks single columns of `category`. If not, all of them fare alike.
    pub(crate) fn splits(&self, category: &str) -> bool {
        let mut names = self.only.iter().chain(&self.drop);
        names.any(|name| {
            name.column_in(category)
                .is_some_and(|column| !column.is_empty())
        })
    }

    #[inline]
    pub(crate) fn keeps_column(&self, category: &str, column: &str) -> bool {
        self.keeps_every_column() || self.picks(category, column)
    }

    fn picks(&self, category: &str, column: &str) -> bool {
        let is_among = |names: &[Name]| {
            let matches = |name: &&Name| {
                (name.column_in(category))
                    .is_some_and(|own| own.is_empty() || own.eq_ignore_ascii_case(column))
            };
            let matching = names.iter().filter(matches);
            matching
                .inspect(|name| name.has_matched.store(true, Relaxed))
                .count()
                > 0
        };
        let is_dropped = is_among(&self.drop);
        (self.only.is_empty() || is_among(&self.only)) && !is_dropped
    }

    /// A warning for each name that has not matched.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let blocks = self.blocks.iter().map(|name| ("block", name));
        let tags = (self.only.iter().chain(&self.drop)).map(|name| ("category or column", name));
        let unmatched = blocks
            .chain(tags)
            .filter(|(_, name)| !name.has_matched.load(Relaxed));
        unmatched.map(|(kind, name)| format!("no {kind} matches `{}`", excerpt(&name.text)))
    }
}
