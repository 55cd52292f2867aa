//! The type of each item in the mmCIF dictionaries.
//!
//! Each line of `item_types.txt` is `category|text items|integer items|float items|serial numbers`, in
//! lower case. The serial numbers are `_atom_site.id`, `_atom_site_anisotrop.id`, the items that end
//! in `auth_seq_id`, and their children in ModelCIF and NDB NtC. The 8,235 items come from:
//!
//! - the wwPDB's PDBx/mmCIF 5.362, with the extension files and links of 5.415 (CC0-1.0);
//! - IHMCIF 1.28, ModelCIF 1.4.9 and NDB NtC 0.01 (all CC0-1.0), and flrCIF 0.03;
//! - `xtask/peers/item_types.tsv`: the other items of PDBx up to 5.419, seven of them typed by their
//!   names alone, and those that PDBe, DNATCO and the servers of Mol* add.
//!
//! To make the table from newer dictionaries, with gemmi installed:
//!
//! ```sh
//! python xtask/peers/item_types.py mmcif_pdbx_v50.dic mmcif_ihm_ext.dic mmcif_ma_ext.dic \
//!     mmcif_ihm_flr_ext.dic mmcif_ndb_ntc.dic xtask/peers/item_types.tsv \
//!     > crates/binarycif/src/item_types.txt
//! ```

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

use crate::digest::{Digest, Digests};
use crate::tag::split_tag;

/// What the cells of a column stand for. It decides how BinaryCIF stores them, and so the type
/// that other programs see.
///
/// A column with a cell that does not fit its type is strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemType {
    /// Strings, even where they look like numbers: the component `742`, the version `1.10`.
    Text,
    /// Integers of 32 bits, however they are spelled: `7`, `+7`, `007`.
    Integer,
    /// Floats, however they are spelled: `4`, `-0.000`, `1e3`, `nan`.
    Float,
    /// Names that are mostly serial numbers, such as `_atom_site.id`: integers if every cell is a
    /// plainly spelled one.
    Serial,
    /// Unknown, so the cells decide: integers or floats if they all are. Codes such as `0070`,
    /// `1E10` and `NAN` are not numbers here.
    Inferred,
}

impl ItemType {
    /// The type that the PDBx/mmCIF dictionary or an extension such as ModelCIF or IHMCIF gives a
    /// tag, in any letter case.
    ///
    /// ```
    /// use binarycif::ItemType;
    ///
    /// assert_eq!(ItemType::of("_atom_site.Cartn_x"), ItemType::Float);
    /// assert_eq!(ItemType::of("_chem_comp.id"), ItemType::Text);
    /// assert_eq!(ItemType::of("_my_program.score"), ItemType::Inferred);
    /// ```
    pub fn of(tag: &str) -> Self {
        let (category, name) = split_tag(tag);
        Items::of(category).get(name)
    }

    /// Whether a cell that is spelled as `text` fits this type.
    pub fn admits(self, text: &str) -> bool {
        matches!(self, Self::Text | Self::Inferred) || crate::typing::number(text, self).is_some()
    }
}

/// The items that the dictionaries have in one category.
#[derive(Clone, Copy, Default)]
pub(crate) struct Items(Option<&'static Types>);

struct Types {
    by_name: Names<ItemType>,
    /// Those of the integers and floats.
    numeric: Digests,
}

type Names<T> = HashMap<&'static [u8], T>;

/// A file has few of the categories, so each line is split only when it is asked for.
type Line = (&'static str, OnceLock<Box<Types>>);

static LINES: LazyLock<Names<Line>> = LazyLock::new(|| {
    let lines = include_str!("item_types.txt").lines();
    let entry = |line: &'static str| {
        let (category, items) = line.split_once('|')?;
        Some((category.as_bytes(), (items, OnceLock::new())))
    };
    // Growing would cost each process more than filling does.
    let mut names = Names::with_capacity_and_hasher(800, Default::default());
    names.extend(lines.filter_map(entry));
    names
});

impl Items {
    /// `category` may have its underscore.
    pub(crate) fn of(category: &str) -> Self {
        let category = category.strip_prefix('_').unwrap_or(category);
        let line = find(&LINES, category);
        Self(line.map(|(items, types)| &**types.get_or_init(|| split_line(items))))
    }

    pub(crate) fn get(self, name: &str) -> ItemType {
        let found = self.0.and_then(|types| find(&types.by_name, name));
        found.copied().unwrap_or(ItemType::Inferred)
    }

    /// False if the item whose name has this digest is surely no integer or float.
    #[inline]
    pub(crate) fn may_be_numeric(self, name: Digest) -> bool {
        self.0.is_some_and(|types| types.numeric.contains(name))
    }
}

fn find<T>(names: &'static Names<T>, name: &str) -> Option<&'static T> {
    const LONGEST_NAME: usize = 96;
    let mut buffer = [0; LONGEST_NAME];
    let lower = buffer.get_mut(..name.len())?;
    lower.copy_from_slice(name.as_bytes());
    lower.make_ascii_lowercase();
    names.get(&*lower)
}

fn split_line(items: &'static str) -> Box<Types> {
    use ItemType::*;
    let count = 4 + items.bytes().filter(|&byte| byte == b' ').count();
    let mut by_name = Names::with_capacity_and_hasher(count, Default::default());
    let mut numeric = Digests::default();
    for (names, item_type) in items.split('|').zip([Text, Integer, Float, Serial]) {
        for name in names.split_ascii_whitespace() {
            by_name.insert(name.as_bytes(), item_type);
            if matches!(item_type, Integer | Float) {
                numeric.insert(Digest::of(name));
            }
        }
    }
    Box::new(Types { by_name, numeric })
}
