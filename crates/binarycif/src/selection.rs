//! Reading only some blocks, categories and columns.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;

use crate::error::excerpt;
use crate::names::{bare, folded, without_data};
use crate::tag::split_tag;

/// The parts of a file to read. The rest is stepped over, so faults in it may go unnoticed.
///
/// Names are in any letter case. A block is `1ABC` or `data_1ABC`, a category `atom_site`,
/// `_atom_site` or `_atom_site.`, and a column `_atom_site.Cartn_x`. A name picks all that it
/// matches, and gets a warning if that is nothing.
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
    blocks: Names,
    only: Names,
    drop: Names,
}

/// One list of a [`Selection`].
struct Names {
    /// Each name, and whether it has matched.
    given: Vec<(String, AtomicBool)>,
    /// The names of each block or category, by its folded name.
    by_key: HashMap<String, Picks>,
}

/// Positions in [`Names::given`], by the folded name of a column. The empty one stands for all.
type Picks = HashMap<String, Vec<usize>>;

/// The blocks or categories that a name may stand for, and the column in them.
type Readings<'n> = ([Option<&'n str>; 2], &'n str);

impl Names {
    fn new(texts: &[String], read: fn(&str) -> Readings<'_>) -> Self {
        let (mut given, mut by_key) = (Vec::new(), HashMap::<_, Picks>::default());
        for text in texts {
            let (keys, column) = read(text);
            for key in keys.into_iter().flatten() {
                let picks = by_key.entry(folded(key).into_owned()).or_default();
                let column = folded(column).into_owned();
                picks.entry(column).or_default().push(given.len());
            }
            given.push((text.clone(), AtomicBool::new(false)));
        }
        Self { given, by_key }
    }

    fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    /// Whether a name picks that column of the block or category whose folded name is `key`.
    fn picks(&self, key: &str, column: &str) -> bool {
        let Some(picks) = self.by_key.get(key) else {
            return false;
        };
        let matching = [picks.get(""), picks.get(&*folded(column))];
        for &position in matching.into_iter().flatten().flatten() {
            self.given[position].1.store(true, Relaxed);
        }
        matching.iter().any(Option::is_some)
    }

    fn splits(&self, key: &str) -> bool {
        (self.by_key.get(key)).is_some_and(|picks| picks.len() > 1 || !picks.contains_key(""))
    }

    fn warnings(&self, kind: &'static str) -> impl Iterator<Item = String> {
        let unmatched = (self.given.iter()).filter(|(_, has_matched)| !has_matched.load(Relaxed));
        unmatched.map(move |(text, _)| format!("no {kind} matches `{}`", excerpt(text)))
    }
}

fn read_block(name: &str) -> Readings<'_> {
    ([Some(name), without_data(name)], "")
}

fn read_tag(name: &str) -> Readings<'_> {
    let (category, column) = split_tag(bare(name));
    ([Some(category), category.strip_suffix('.')], column)
}

impl Filter {
    pub(crate) fn new(selection: &Selection) -> Self {
        Self {
            blocks: Names::new(&selection.blocks, read_block),
            only: Names::new(&selection.only, read_tag),
            drop: Names::new(&selection.drop, read_tag),
        }
    }

    pub(crate) fn keeps_every_block(&self) -> bool {
        self.blocks.is_empty()
    }

    #[inline]
    pub(crate) fn keeps_every_column(&self) -> bool {
        self.only.is_empty() && self.drop.is_empty()
    }

    pub(crate) fn keeps_all(&self) -> bool {
        self.keeps_every_block() && self.keeps_every_column()
    }

    pub(crate) fn keeps_block(&self, name: &str) -> bool {
        self.keeps_every_block() || self.blocks.picks(&folded(name), "")
    }

    /// Whether a name picks single columns of `category`. If not, all of them fare alike.
    pub(crate) fn splits(&self, category: &str) -> bool {
        let key = folded(bare(category));
        self.only.splits(&key) || self.drop.splits(&key)
    }

    #[inline]
    pub(crate) fn keeps_column(&self, category: &str, column: &str) -> bool {
        self.keeps_every_column() || self.picks(category, column)
    }

    fn picks(&self, category: &str, column: &str) -> bool {
        let key = folded(bare(category));
        let is_dropped = self.drop.picks(&key, column);
        (self.only.is_empty() || self.only.picks(&key, column)) && !is_dropped
    }

    /// A warning for each name that has not matched.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let tags = [&self.only, &self.drop].map(|names| names.warnings("category or column"));
        (self.blocks.warnings("block")).chain(tags.into_iter().flatten())
    }
}
