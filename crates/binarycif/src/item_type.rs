//! The type of each item in the mmCIF dictionaries.
//!
//! `item_types.txt` holds the `_item_type.code` of each item of the wwPDB's PDBx/mmCIF dictionary
//! 5.362 and ModelCIF dictionary 1.4.2 (CC0-1.0). `xtask/peers/item_types.py` prints it. Each line
//! is `category|text items|integer items|float items`, in lower case.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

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
    /// The type that the PDBx/mmCIF or the ModelCIF dictionary gives a tag, in any letter case.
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
}

/// The items that the dictionaries have in one category.
#[derive(Clone, Copy)]
pub(crate) struct Items(Option<&'static Names<ItemType>>);

type Names<T> = HashMap<&'static [u8], T>;

/// A file has few of the categories, so each line is split only when it is asked for.
type Line = (&'static str, OnceLock<Names<ItemType>>);

static LINES: LazyLock<Names<Line>> = LazyLock::new(|| {
    let lines = include_str!("item_types.txt").lines();
    let entry = |line: &'static str| {
        let (category, items) = line.split_once('|')?;
        Some((category.as_bytes(), (items, OnceLock::new())))
    };
    lines.filter_map(entry).collect()
});

impl Items {
    /// `category` may have its underscore.
    pub(crate) fn of(category: &str) -> Self {
        let category = category.strip_prefix('_').unwrap_or(category);
        let line = find(&LINES, category);
        Self(line.map(|(items, types)| types.get_or_init(|| split_line(category, items))))
    }

    pub(crate) fn get(self, name: &str) -> ItemType {
        let found = self.0.and_then(|types| find(types, name));
        found.copied().unwrap_or(ItemType::Inferred)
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

fn split_line(category: &str, items: &'static str) -> Names<ItemType> {
    // The dictionary calls these text, but the PDB's own BinaryCIF has them as integers.
    let atoms = ["atom_site", "atom_site_anisotrop"];
    let is_atoms = atoms.iter().any(|name| name.eq_ignore_ascii_case(category));
    let is_serial = |name: &str| name.ends_with("auth_seq_id") || is_atoms && name == "id";
    let groups = items
        .split('|')
        .zip([ItemType::Text, ItemType::Integer, ItemType::Float]);
    let typed = groups.flat_map(|(names, listed)| {
        names
            .split_ascii_whitespace()
            .map(move |name| match listed {
                ItemType::Text if is_serial(name) => (name.as_bytes(), ItemType::Serial),
                _ => (name.as_bytes(), listed),
            })
    });
    typed.collect()
}
