//! Files, data blocks and categories ("Data Layout").

use std::borrow::Cow;

use crate::columns::Columns;
use crate::error::expect_count;
use crate::loops::Form;
use crate::names::{self, NameOf, bare, is_alike};
use crate::tag::{split_tag, tag};
use crate::threads::map_if;
use crate::{Column, Result};

/// A CIF file: data blocks of categories of columns. The same for text and binary.
///
/// Every lookup matches a name in any letter case, beyond ASCII too. Of several names that match,
/// the one in the same letter case wins, or else the first.
#[derive(Clone, Debug, Default)]
pub struct File<'a> {
    pub(crate) blocks: Vec<Block<'a>>,
    pub(crate) encoder: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) warnings: Vec<String>,
    /// How many of the last warnings are of names of the selection.
    pub(crate) unmatched: usize,
    /// The limit that the file was read under. A string table can stand for terabytes of text.
    pub(crate) max_text_len: Option<u64>,
}

impl<'a> File<'a> {
    /// A file of the given blocks.
    pub fn new(blocks: Vec<Block<'a>>) -> Self {
        Self {
            blocks,
            ..Self::default()
        }
    }

    /// The data blocks, in order.
    pub fn blocks(&self) -> &[Block<'a>] {
        &self.blocks
    }

    /// The block of that name, in any letter case, with or without `data_`.
    pub fn block(&self, name: &str) -> Option<&Block<'a>> {
        Some(&self.blocks[self.position(name)?])
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        NameOf::Block.find(self.blocks.iter().map(Block::name), name)
    }

    /// The first column with a tag such as `_atom_site.Cartn_x`, in any block and letter case.
    pub fn column(&self, tag: &str) -> Option<&Column<'a>> {
        self.blocks.iter().find_map(|block| block.column(tag))
    }

    /// The program that a BinaryCIF file names as its writer.
    pub fn encoder(&self) -> Option<&str> {
        self.encoder.as_deref()
    }

    /// The format version that a BinaryCIF file names.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// What was odd in a text file: layout that categories cannot keep, text that is not UTF-8, or
    /// signs that something is missing. Every tag and value is kept. Also each name of a
    /// [`Selection`](crate::Selection) that matches nothing.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings about the file, and those about names that match nothing. For our own front
    /// ends, and no stable API.
    #[doc(hidden)]
    pub fn warnings_apart(&self) -> (&[String], &[String]) {
        self.warnings.split_at(self.warnings.len() - self.unmatched)
    }

    /// Decodes every column to its typed array, and returns the first error.
    pub fn check(&self) -> Result<()> {
        map_if(true, self.blocks.iter().collect(), Block::check).map(drop)
    }

    /// How much the file holds. Nothing is decoded for this.
    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        self.blocks
            .iter()
            .for_each(|block| totals += block.totals());
        totals
    }

    /// Copies what is borrowed from the input, so that the file can outlive it.
    ///
    /// It also lets go of an input of which less than half is still in use, as after
    /// [`Block::retain`].
    pub fn try_into_owned(self) -> Result<File<'static>> {
        Ok(File {
            blocks: (self.blocks.into_iter().map(Block::try_into_owned)).collect::<Result<_>>()?,
            encoder: self.encoder,
            version: self.version,
            warnings: self.warnings,
            unmatched: self.unmatched,
            max_text_len: self.max_text_len,
        })
    }
}

/// How much a [`File`] holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Its data blocks.
    pub blocks: usize,
    /// Their save frames.
    pub frames: usize,
    /// The categories of all blocks and frames.
    pub categories: usize,
    /// The columns of all categories.
    pub columns: usize,
    /// The cells of all columns, masked ones included.
    pub cells: usize,
}

impl std::ops::AddAssign for Totals {
    fn add_assign(&mut self, more: Self) {
        self.blocks += more.blocks;
        self.frames += more.frames;
        self.categories += more.categories;
        self.columns += more.columns;
        self.cells = self.cells.saturating_add(more.cells);
    }
}

/// A data block of a [`File`], or a save frame of such a block.
#[derive(Clone, Debug)]
pub struct Block<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) categories: Vec<Category<'a>>,
    pub(crate) frames: Vec<Block<'a>>,
    /// For a frame, how many categories of its block stand before it. `None` is all of them.
    pub(crate) place: Option<usize>,
    /// That of RELION's comment `# version 30001`, which decides how it reads the block.
    pub(crate) star_version: Option<u32>,
    pub(crate) is_global: bool,
    /// Like that of a [`File`], for a block that was read alone.
    pub(crate) max_text_len: Option<u64>,
}

impl<'a> Block<'a> {
    /// A block of the given categories. `name` is without `data_`.
    pub fn new(name: impl Into<Cow<'a, str>>, categories: Vec<Category<'a>>) -> Self {
        let name = name.into();
        Self {
            name,
            categories,
            frames: Vec::new(),
            place: None,
            star_version: None,
            is_global: false,
            max_text_len: None,
        }
    }

    /// The name, without `data_`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether text opens this block with `global_`, as the monomer library does. Its name is empty.
    pub fn is_global(&self) -> bool {
        self.is_global
    }

    /// The categories, in order.
    pub fn categories(&self) -> &[Category<'a>] {
        &self.categories
    }

    /// The category of that name, in any letter case: `atom_site`, `_atom_site` or `_atom_site.`.
    ///
    /// A block with both `_a` and `_a.b` has two categories of one name. `_a` gives the first, and
    /// `_a.` the one whose tags have a dot.
    pub fn category(&self, name: &str) -> Option<&Category<'a>> {
        Some(&self.categories[self.position(name)?])
    }

    /// The column with a tag such as `_atom_site.Cartn_x`, in any letter case.
    pub fn column(&self, tag: &str) -> Option<&Column<'a>> {
        let (category, name) = split_tag(tag);
        let same_case = (self.categories.iter()).filter(|own| own.bare_name() == bare(category));
        let mut columns = same_case.flat_map(Category::columns);
        columns.find(|column| column.name() == name).or_else(|| {
            let mut named = (self.categories.iter()).filter(|own| own.is_named(category));
            named.find_map(|own| Some(&own.columns[names::position(own.column_names(), name)?]))
        })
    }

    /// Like [`File::check`].
    pub fn check(&self) -> Result<()> {
        /// From this many cells, the columns repay being spread over threads.
        const LARGE: usize = 1 << 16;
        map_if(
            self.totals().cells >= LARGE,
            self.columns().collect(),
            Column::check,
        )
        .map(drop)
    }

    /// Like [`File::totals`].
    pub fn totals(&self) -> Totals {
        let mut totals = Totals {
            blocks: 1,
            frames: self.frames.len(),
            ..Totals::default()
        };
        for category in self.all_categories() {
            totals.categories += 1;
            totals.columns += category.columns.len();
            totals.cells += category.row_count * category.columns.len();
        }
        totals
    }

    /// With those of its frames.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &Column<'a>> {
        self.all_categories().flat_map(Category::columns)
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        let found = NameOf::Category.find(self.categories.iter().map(Category::bare_name), name)?;
        let first = &self.categories[found];
        let is_twin = |own: &Category<'_>| !own.is_dotless() && is_alike(&own.name, &first.name);
        if first.is_dotless() && name.ends_with('.') && !first.name.ends_with('.') {
            return self.categories.iter().position(is_twin).or(Some(found));
        }
        Some(found)
    }

    pub(crate) fn limited_to(self, max_text_len: u64) -> Self {
        let max_text_len = Some(max_text_len);
        Self {
            max_text_len,
            ..self
        }
    }
}

/// A table of a [`Block`].
#[derive(Clone, Debug)]
pub struct Category<'a> {
    /// INVARIANT: starts with `_`.
    pub(crate) name: Cow<'a, str>,
    /// INVARIANT: that of every column.
    pub(crate) row_count: usize,
    pub(crate) columns: Columns<'a>,
    pub(crate) form: Form,
}

impl<'a> Category<'a> {
    /// A category of the given columns. `name` gets its leading underscore if it has none.
    ///
    /// # Errors
    ///
    /// If the columns differ in length.
    pub fn new(name: impl Into<Cow<'a, str>>, columns: Vec<Column<'a>>) -> Result<Self> {
        let mut name = name.into();
        if !name.starts_with('_') {
            name.to_mut().insert(0, '_');
        }
        let row_count = columns.first().map_or(0, Column::row_count);
        for column in &columns {
            expect_count(row_count, column.row_count())
                .map_err(|error| error.within(tag(&name, column.name())))?;
        }
        Ok(Self {
            name,
            row_count,
            columns: Columns::Listed(columns),
            form: Form::default(),
        })
    }

    /// The name, with its leading underscore.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// The columns, in order.
    pub fn columns(&self) -> &[Column<'a>] {
        &self.columns
    }

    /// The column of that name, in any letter case: `id`, `_id`, `atom_site.id` or `_atom_site.id`.
    pub fn column(&self, name: &str) -> Option<&Column<'a>> {
        Some(&self.columns[self.position(name)?])
    }

    /// The tag of one of the columns, such as `_atom_site.Cartn_x`.
    pub fn tag(&self, column: &Column<'_>) -> String {
        match self.form.is_joined {
            true => format!("_{}", column.name()),
            false => tag(&self.name, column.name()),
        }
    }

    pub(crate) fn bare_name(&self) -> &str {
        &self.name[1..]
    }

    fn column_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.columns.iter().map(Column::name)
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        is_alike(self.bare_name(), bare(name))
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        NameOf::Column(self.bare_name()).find(self.column_names(), name)
    }

    /// Whether this stands for a single tag without a dot.
    pub(crate) fn is_dotless(&self) -> bool {
        matches!(&self.columns[..], [only] if only.name().is_empty())
    }
}
