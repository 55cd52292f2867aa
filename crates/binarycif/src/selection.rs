//! Reading only some blocks, categories and columns.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::{HashMap, HashSet};

use crate::error::excerpt;
use crate::names::{bare, folded, without_data, without_save};
use crate::tag::split_tag;
use crate::{Block, kin};

/// The parts of a file to read. The rest is stepped over, so faults in it may go unnoticed.
///
/// Names are in any letter case. A block is `1ABC` or `data_1ABC`, a category `atom_site`,
/// `_atom_site` or `_atom_site.`, and a column `_atom_site.Cartn_x`. A name picks all that it
/// matches, and gets a warning if that is nothing.
///
/// `only` and `drop` choose within save frames too, and take a whole frame by its name, with or
/// without `save_`. Where there is no category `atom_site`, that name stands for the loop of
/// `_atom_site_label` and its kin.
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
    drop: Arc<Names>,
    /// For a frame that `only` takes whole.
    without_only: Option<Box<Filter>>,
    /// The names of `only` and of `drop` once more, as those of save frames.
    frames: [Names; 2],
}

/// One list of a [`Selection`].
struct Names {
    /// Each name, and whether it has matched.
    given: Vec<(String, AtomicBool)>,
    /// The names of each block or category, by its folded name.
    by_key: HashMap<String, Picks>,
    longest_key: usize,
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
        let longest_key = by_key.keys().map(String::len).max().unwrap_or(0);
        Self {
            given,
            by_key,
            longest_key,
        }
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

    /// The names of whole categories whose kin the folded tag `key` may be. None counts as a match.
    fn stems_of<'k>(&self, key: &'k str) -> impl Iterator<Item = &'k str> {
        let is_named = |stem: &&str| (self.by_key.get(*stem)).is_some_and(|it| it.contains_key(""));
        (kin::stems(key).take_while(|stem| stem.len() <= self.longest_key)).filter(is_named)
    }

    fn has_matched(&self, position: usize) -> bool {
        self.given[position].1.load(Relaxed)
    }

    /// `twin` has the same names, read in another way.
    fn warnings(&self, kind: &'static str, twin: &Self) -> impl Iterator<Item = String> {
        let unmatched =
            (0..self.given.len()).filter(|&at| !self.has_matched(at) && !twin.has_matched(at));
        unmatched.map(move |at| format!("no {kind} matches `{}`", excerpt(&self.given[at].0)))
    }

    /// Whether each category of `block` is among the kin of one of these names.
    fn kin_in(&self, block: &Block<'_>, left_out: &[impl AsRef<str>]) -> Vec<bool> {
        let mut names = HashSet::default();
        for category in block.categories.iter().filter(|it| it.is_dotless()) {
            let key = folded(category.bare_name());
            names.extend(self.stems_of(&key).map(str::to_owned));
        }
        if !names.is_empty() {
            for category in left_out {
                names.remove(&*folded(bare(category.as_ref())));
            }
        }
        let mut are_kin = vec![false; block.categories.len()];
        for name in names {
            for position in kin::of(block, &name) {
                are_kin[position] = self.picks(&name, "");
            }
        }
        are_kin
    }
}

fn read_block(name: &str) -> Readings<'_> {
    ([Some(name), without_data(name)], "")
}

fn read_frame(name: &str) -> Readings<'_> {
    ([Some(name), without_save(name)], "")
}

fn read_tag(name: &str) -> Readings<'_> {
    let (category, column) = split_tag(bare(name));
    ([Some(category), category.strip_suffix('.')], column)
}

impl Filter {
    pub(crate) fn new(selection: &Selection) -> Self {
        let drop = Arc::new(Names::new(&selection.drop, read_tag));
        let without_only = || Self {
            drop: drop.clone(),
            ..Self::new(&Selection::default())
        };
        Self {
            without_only: (!selection.only.is_empty()).then(|| without_only().into()),
            blocks: Names::new(&selection.blocks, read_block),
            only: Names::new(&selection.only, read_tag),
            drop,
            frames: [&selection.only, &selection.drop].map(|it| Names::new(it, read_frame)),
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
        // Of a category that may be kin, only a column without a name is.
        self.only.splits(&key)
            || self.drop.splits(&key)
            || self.only.stems_of(&key).next().is_some()
    }

    #[inline]
    pub(crate) fn keeps_column(&self, category: &str, column: &str) -> bool {
        self.keeps_every_column() || self.picks(category, column)
    }

    fn picks(&self, category: &str, column: &str) -> bool {
        let key = folded(bare(category));
        let is_dropped = self.drop.picks(&key, column);
        // `settle` decides on those, once the block is whole.
        let may_be_kin = || column.is_empty() && self.only.stems_of(&key).next().is_some();
        (self.only.is_empty() || self.only.picks(&key, column) || may_be_kin()) && !is_dropped
    }

    /// The filter for the save frame of this name, or `None` if that is left out.
    pub(crate) fn within_frame(&self, name: &str) -> Option<&Self> {
        if self.keeps_every_column() {
            return Some(self);
        }
        let [is_wanted, is_dropped] = self.frames.each_ref().map(|it| it.picks(&folded(name), ""));
        match &self.without_only {
            _ if is_dropped => None,
            Some(filter) if is_wanted => Some(filter),
            _ => Some(self),
        }
    }

    /// Whether a frame that it has left without categories is worth keeping.
    pub(crate) fn keeps_empty_frames(&self) -> bool {
        self.only.is_empty()
    }

    /// Chooses among the tags without a dot of a block or a frame that has been read. `left_out` has
    /// the categories that were stepped over.
    pub(crate) fn settle(&self, block: &mut Block<'_>, left_out: &[impl AsRef<str>]) {
        if self.keeps_every_column() || block.categories.is_empty() {
            return;
        }
        let [wanted, dropped] = [&self.only, &self.drop].map(|it| it.kin_in(block, left_out));
        block.retain_at(|at, category| {
            let is_named = || {
                self.only
                    .by_key
                    .contains_key(&*folded(category.bare_name()))
            };
            (self.only.is_empty() || wanted[at] || is_named()) && !dropped[at]
        });
    }

    /// A warning for each name that has not matched.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let [only, drop] = &self.frames;
        let tags = [(&self.only, only), (&*self.drop, drop)];
        let tags = tags.map(|(names, twin)| names.warnings("category or column", twin));
        (self.blocks.warnings("block", &self.blocks)).chain(tags.into_iter().flatten())
    }
}
