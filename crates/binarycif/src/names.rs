//! The one rule by which a name finds a block, a category or a column.

use std::borrow::Cow;

use foldhash::HashMap;

/// What a name is asked of, which decides the parts that may be added to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameOf<'c> {
    /// `1ABC` or `data_1ABC`.
    Block,
    /// `atom_site`, `_atom_site` or, as gemmi has it, `_atom_site.`.
    Category,
    /// `id`, `_id`, `atom_site.id` or `_atom_site.id`. It holds the name of the category, without
    /// its leading underscore.
    Column(&'c str),
    /// `first` or `save_first`.
    Frame,
}

impl NameOf<'_> {
    /// What `asked` may stand for, from the most literal on.
    fn readings(self, asked: &str) -> [Option<&str>; 3] {
        let short = asked.strip_prefix('_');
        match self {
            Self::Block => [Some(asked), without_data(asked), None],
            Self::Frame => [Some(asked), without_save(asked), None],
            Self::Category => [short, Some(asked), bare(asked).strip_suffix('.')],
            Self::Column(category) => [Some(asked), without_category(category, asked), short],
        }
    }

    /// The position of the one of `names` that is `asked` for. Categories have no underscore there.
    pub(crate) fn find<'n>(
        self,
        names: impl Iterator<Item = &'n str> + Clone,
        asked: &str,
    ) -> Option<usize> {
        let mut readings = self.readings(asked).into_iter().flatten();
        readings.find_map(|reading| position(names.clone(), reading))
    }
}

/// Names that are looked up so often that a search through them all would be too slow.
///
/// ```
/// use binarycif::{NameIndex, NameOf};
///
/// let columns = NameIndex::new(["id", "Cartn_x"]);
/// assert_eq!(columns.find(NameOf::Column("atom_site"), "_atom_site.cartn_x"), Some(1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct NameIndex {
    exact: HashMap<String, usize>,
    folded: HashMap<String, usize>,
}

impl NameIndex {
    /// Blocks are given without `data_`, and categories without their leading underscore.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut index = Self::default();
        for (position, name) in names.into_iter().map(Into::into).enumerate() {
            let key = folded(&name).into_owned();
            index.folded.entry(key).or_insert(position);
            index.exact.entry(name).or_insert(position);
        }
        index
    }

    /// The position of the name that is `asked` for.
    pub fn find(&self, of: NameOf<'_>, asked: &str) -> Option<usize> {
        let position =
            |name: &str| (self.exact.get(name)).or_else(|| self.folded.get(&*folded(name)));
        let mut readings = of.readings(asked).into_iter().flatten();
        readings.find_map(position).copied()
    }
}

/// The names to give a new category and its columns, whose keys may have the parts of a tag.
///
/// ```
/// let (category, columns) = binarycif::plain_names("_atom_site.", &["_atom_site.id", "Cartn_x"]);
/// assert_eq!((category, &columns[..]), ("atom_site", &["id", "Cartn_x"][..]));
/// ```
pub fn plain_names<'n>(category: &'n str, columns: &[&'n str]) -> (&'n str, Vec<&'n str>) {
    let category = match bare(category).strip_suffix('.') {
        // If the only column has no name, the dot is the end of its tag.
        Some(short) if columns != [""] => short,
        _ => bare(category),
    };
    let plain = |&key: &&'n str| without_category(category, key).unwrap_or(key);
    (category, columns.iter().map(plain).collect())
}

pub(crate) fn bare(category: &str) -> &str {
    category.strip_prefix('_').unwrap_or(category)
}

pub(crate) fn without_data(block: &str) -> Option<&str> {
    without_keyword(block, "data_")
}

pub(crate) fn without_save(frame: &str) -> Option<&str> {
    without_keyword(frame, "save_")
}

fn without_keyword<'n>(name: &'n str, keyword: &str) -> Option<&'n str> {
    let (prefix, rest) = name.split_at_checked(keyword.len())?;
    prefix.eq_ignore_ascii_case(keyword).then_some(rest)
}

fn without_category<'t>(category: &str, tag: &'t str) -> Option<&'t str> {
    // In BinaryCIF, the name of a category may have dots itself.
    let mut dots = (0..tag.len()).filter(|&at| tag.as_bytes()[at] == b'.');
    let dot = dots.find(|&dot| is_alike(bare(&tag[..dot]), category))?;
    Some(&tag[dot + 1..])
}

/// The first of `names` that is `name`, or else the first that is in another letter case.
pub(crate) fn position<'n>(
    mut names: impl Iterator<Item = &'n str> + Clone,
    name: &str,
) -> Option<usize> {
    (names.clone().position(|own| own == name))
        .or_else(|| names.position(|own| is_alike(own, name)))
}

pub(crate) fn is_alike(a: &str, b: &str) -> bool {
    match a.is_ascii() && b.is_ascii() {
        true => a.eq_ignore_ascii_case(b),
        false => lower_case(a).eq(lower_case(b)),
    }
}

/// A key that is the same for all names that are alike.
pub(crate) fn folded(name: &str) -> Cow<'_, str> {
    match name.is_ascii() {
        true if !name.bytes().any(|byte| byte.is_ascii_uppercase()) => name.into(),
        true => name.to_ascii_lowercase().into(),
        false => lower_case(name).collect(),
    }
}

fn lower_case(name: &str) -> impl Iterator<Item = char> {
    // A capital sigma has two small forms, and `str::to_lowercase` needs large tables to choose.
    let one_sigma = |small| if small == 'ς' { 'σ' } else { small };
    name.chars().flat_map(char::to_lowercase).map(one_sigma)
}
