//! One category of many entries, with the same columns of the same types.

use std::iter;

use binarycif::{Block, Category, File, ItemType, NameIndex, NameOf, plain_names};
use deltapack_core::message::excerpt;

use super::typed::{Type, Typed};
use crate::error::{Error, Result};

/// The two columns that tell where a row is from.
pub const ORIGIN: [&str; 2] = ["source", "block"];
/// How many columns a warning names.
const MAX_NAMED: usize = 100;

/// What is asked of the entries.
#[derive(Clone, Debug)]
pub struct Query {
    /// The category's name.
    pub category: String,
    /// Without these, the first entry that has the category gives them.
    pub columns: Option<Vec<String>>,
    /// The columns that do not get the dictionary's type.
    pub types: Vec<(String, Type)>,
}

impl Query {
    /// The columns of the first block that has the category.
    pub fn columns_in(&self, file: &File<'_>) -> Option<Vec<String>> {
        let (name, _) = plain_names(&self.category, &[]);
        let category = occurrences(file, name).next()?.1;
        Some(Vec::from_iter(
            category.columns().iter().map(|it| it.name().to_owned()),
        ))
    }
}

/// The category of that name in each block, and in each of that block's save frames.
fn occurrences<'f>(
    file: &'f File<'_>,
    name: &str,
) -> impl Iterator<Item = (&'f Block<'f>, &'f Category<'f>)> {
    let parts = |block: &'f Block<'f>| {
        iter::once(block)
            .chain(block.frames())
            .map(move |it| (block, it))
    };
    let name = format!("_{name}.");
    file.blocks()
        .iter()
        .flat_map(parts)
        .filter_map(move |(block, part)| {
            let category = part.category(&name).filter(|it| !it.columns().is_empty())?;
            Some((block, category))
        })
}

/// A column of a [`Schema`].
#[derive(Clone, Debug)]
pub struct Field {
    /// What the table calls it. That is its whole tag if its name is empty, or one of [`ORIGIN`].
    pub label: String,
    /// Its type.
    pub kind: Type,
    name: String,
    /// What every cell must be, unless the user has chosen the type.
    item_type: Option<ItemType>,
}

/// The columns that the table of every entry has.
#[derive(Debug)]
pub struct Schema {
    category: String,
    fields: Vec<Field>,
    index: NameIndex,
    is_named: bool,
    /// Those of [`Query::types`] that are no columns.
    strangers: Vec<String>,
}

/// The rows of one block.
#[derive(Debug)]
pub struct Table {
    /// The block's name.
    pub block: String,
    /// The number of rows.
    pub rows: usize,
    /// One for each field; `None` if the block lacks it.
    pub columns: Vec<Option<Typed>>,
}

/// Which columns some entries have had.
#[derive(Debug, Default)]
pub struct Census {
    has_read: bool,
    /// Whether each field was found, if the category was.
    found: Option<Vec<bool>>,
    left_out: Vec<String>,
}

impl Census {
    /// Adds that of later entries.
    pub fn merge(&mut self, later: Self) {
        self.has_read |= later.has_read;
        if let Some(more) = later.found {
            self.find(more.into_iter());
        }
        later.left_out.iter().for_each(|name| self.leave_out(name));
    }

    fn find(&mut self, more: impl ExactSizeIterator<Item = bool>) {
        let found = self.found.get_or_insert_with(|| vec![false; more.len()]);
        found
            .iter_mut()
            .zip(more)
            .for_each(|(it, more)| *it |= more);
    }

    fn leave_out(&mut self, name: &str) {
        let name = excerpt(name);
        let is_new = || {
            !self
                .left_out
                .iter()
                .any(|it| it.eq_ignore_ascii_case(&name))
        };
        if self.left_out.len() <= MAX_NAMED && is_new() {
            self.left_out.push(name.into());
        }
    }
}

impl Schema {
    /// The schema of `query` with these `columns`.
    ///
    /// # Errors
    /// If `query` names a column twice, or names its columns and has a type for another.
    pub fn new(query: &Query, columns: &[String]) -> Result<Self> {
        let is_named = query.columns.is_some();
        let columns = Vec::from_iter(columns.iter().map(String::as_str));
        let (category, _) = plain_names(&query.category, &[]);
        let (_, mut names) = plain_names(category, &columns);
        let of = NameOf::Column(category);
        let folded = NameIndex::new(names.iter().map(|name| name.to_ascii_lowercase()));
        let mut positions = 0..;
        let mut repeated = None;
        names.retain(|name| {
            let is_first = folded.find(of, &name.to_ascii_lowercase()) == positions.next();
            repeated = repeated.or((!is_first).then_some(*name));
            is_first
        });
        if let Some(name) = repeated.filter(|_| is_named) {
            return Err(Error::usage(format!("the column `{name}` is named twice")));
        }
        let mut fields = Vec::from_iter(names.iter().map(|name| Field::new(category, name)));
        let (index, mut strangers) = (NameIndex::new(names), Vec::new());
        for (name, kind) in &query.types {
            match index.find(of, name) {
                Some(at) => (fields[at].kind, fields[at].item_type) = (*kind, None),
                None if is_named => {
                    let cause = format!("`{name}` has a type, but is not among the columns");
                    return Err(Error::usage(cause));
                }
                None => strangers.push(name.clone()),
            }
        }
        Ok(Self {
            category: category.to_owned(),
            fields,
            index,
            is_named,
            strangers,
        })
    }

    /// The columns after those of [`ORIGIN`].
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The table of each block of `file` that has rows of the category.
    ///
    /// # Errors
    /// If a cell does not fit its column's type.
    pub fn tables(&self, file: &File<'_>) -> Result<(Vec<Table>, Census)> {
        let (mut tables, mut census) = (Vec::new(), Census::default());
        census.has_read = true;
        for (block, category) in occurrences(file, &self.category) {
            let mut columns = Vec::from_iter(self.fields.iter().map(|_| None));
            for column in category.columns() {
                match self
                    .index
                    .find(NameOf::Column(&self.category), column.name())
                {
                    Some(at) if columns[at].is_none() => {
                        let field = &self.fields[at];
                        let typed = match field.item_type {
                            Some(item_type) => Typed::strictly(column, item_type),
                            None => Typed::converted(column, field.kind),
                        };
                        columns[at] = Some(typed.map_err(|it| it.within(category.tag(column)))?);
                    }
                    None if !self.is_named => census.leave_out(column.name()),
                    _ => {}
                }
            }
            census.find(columns.iter().map(Option::is_some));
            tables.extend((category.row_count() > 0).then(|| Table {
                block: block.name().to_owned(),
                rows: category.row_count(),
                columns,
            }));
        }
        Ok((tables, census))
    }

    /// What there is to say once all entries have been read.
    pub fn warnings(&self, census: &Census) -> Vec<String> {
        let category = &self.category;
        let Some(found) = &census.found else {
            let nowhere = || format!("no entry has the category `{category}`");
            return Vec::from_iter(census.has_read.then(nowhere));
        };
        let missing = self.fields.iter().zip(found).filter(|(_, found)| !**found);
        let missing = Vec::from_iter(missing.map(|(field, _)| field.name.clone()));
        let lists = [
            ("no entry has these columns, which are null", &missing),
            (
                "later entries have columns that the first lacks, which are left out",
                &census.left_out,
            ),
            ("these have a type, but are no columns", &self.strangers),
        ];
        let listed = |(words, names): (&str, &Vec<String>)| {
            let (named, rest) = names.split_at(names.len().min(MAX_NAMED));
            let more = if rest.is_empty() { "" } else { " and more" };
            (!names.is_empty()).then(|| format!("_{category}: {words}: {}{more}", named.join(", ")))
        };
        lists.into_iter().filter_map(listed).collect()
    }
}

impl Field {
    fn new(category: &str, name: &str) -> Self {
        let (kind, item_type) = match ItemType::of(&format!("_{category}.{name}")) {
            ItemType::Float => (Type::Float64, ItemType::Float),
            whole @ (ItemType::Integer | ItemType::Serial) => (Type::Int32, whole),
            // The cells of one entry do not tell what those of the next are.
            _ => (Type::Strings, ItemType::Text),
        };
        let label = match name {
            "" => category.to_owned(),
            // SQL knows no letter case.
            _ if ORIGIN.iter().any(|own| own.eq_ignore_ascii_case(name)) => {
                format!("{category}.{name}")
            }
            _ => name.to_owned(),
        };
        Self {
            label,
            kind,
            name: name.to_owned(),
            item_type: Some(item_type),
        }
    }
}
