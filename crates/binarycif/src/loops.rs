//! Loops as tables.
//!
//! A tag without a dot is a category of its own, so such a loop is a run of categories.
//!
//! In BinaryCIF, neighbours with one `rowCount` and one number under the key `loop` are one loop.
//! Without the key, that goes for neighbours without a dot, unless they have one row. An empty
//! category `_loop_break_N` stands between two such loops of one length.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::columns::Columns;
use crate::names::bare;
use crate::tag::split_tag;
use crate::{Block, Category, Column, Result};

/// How text has a category, where its rows do not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Form {
    /// Neighbours with one number are one loop, even of one row. An ordinary loop of mmCIF has none.
    pub(crate) number: Option<NonZeroU32>,
    /// Whether `stop_` ends that loop.
    pub(crate) has_stop: bool,
    /// Whether the category is a whole loop, whose columns are named by their tags.
    pub(crate) is_joined: bool,
}

/// The runs of `categories` that are one loop, or tag-value pairs that belong together.
pub(crate) fn runs<'c, 'a>(
    categories: &'c [Category<'a>],
) -> impl Iterator<Item = &'c [Category<'a>]> {
    categories.chunk_by(|a, b| {
        a.row_count == b.row_count
            && a.form.number == b.form.number
            && (a.form.number.is_some() || a.is_dotless() && b.is_dotless())
    })
}

impl<'a> Category<'a> {
    /// A loop whose columns are named by their whole tags, such as `rlnDefocusU` or `_rlnDefocusU`.
    /// It is like one from [`Block::find_loop`], and stays a loop even with one row.
    ///
    /// # Errors
    ///
    /// If the columns differ in length.
    pub fn new_loop(mut columns: Vec<Column<'a>>) -> Result<Self> {
        for column in columns.iter_mut().filter(|it| it.name().starts_with('_')) {
            column.set_name(bare(column.name()).to_owned());
        }
        let mut table = Self::new("_", columns)?;
        (table.form.number, table.form.is_joined) = (Some(NonZeroU32::MIN), true);
        Ok(table)
    }

    /// Whether it is a whole loop, whose columns are named by their tags without the underscore.
    pub fn is_joined(&self) -> bool {
        self.form.is_joined
    }

    /// Whether text has it as a loop, and not as tag-value pairs.
    pub(crate) fn is_loop(&self) -> bool {
        self.form.number.is_some() || self.row_count != 1
    }

    /// Has it written as a loop, and with `stop_`, where `old` is. For our own front ends, and no
    /// stable API.
    #[doc(hidden)]
    pub fn take_form_of(&mut self, old: &Category<'_>) {
        (self.form.number, self.form.has_stop) = (old.form.number, old.form.has_stop);
    }

    fn joined(run: &[Self]) -> Self {
        if let [whole] = run
            && !whole.is_dotless()
        {
            return whole.clone();
        }
        let tagged = |category: &Self, column: &Column<'a>| {
            let mut copy = column.clone();
            copy.set_name(bare(&category.tag(column)).to_owned());
            copy
        };
        let columns = (run.iter()).flat_map(|own| own.columns.iter().map(|it| tagged(own, it)));
        Self {
            name: "_".into(),
            row_count: run[0].row_count,
            columns: Columns::Listed(columns.collect()),
            form: Form {
                is_joined: true,
                ..run[0].form
            },
        }
    }

    /// The inverse of [`joined`](Self::joined). A loop gets this `number`.
    fn split(self, number: Option<NonZeroU32>) -> Vec<Self> {
        let form = Form {
            number: number.filter(|_| self.is_loop()),
            is_joined: false,
            ..self.form
        };
        let mut parts = Vec::<Self>::new();
        for mut column in self.columns.into_vec() {
            let tag = format!("_{}", column.name());
            let (category, name) = split_tag(&tag);
            column.set_name(name.to_owned());
            let is_home = |it: &&mut Self| !it.is_dotless() && it.is_named(category);
            match parts.iter_mut().filter(|_| !name.is_empty()).rfind(is_home) {
                Some(home) => home.columns.to_mut().push(column),
                None => parts.push(Self {
                    name: category.to_owned().into(),
                    row_count: self.row_count,
                    columns: Columns::Listed(vec![column]),
                    form,
                }),
            }
        }
        parts
    }
}

impl<'a> Block<'a> {
    /// Each loop of the block itself, as [`find_loop`](Self::find_loop) gives it.
    pub fn loops(&self) -> impl Iterator<Item = Category<'a>> {
        let is_loop = |run: &&[Category<'_>]| run[0].is_loop() && !run[0].columns.is_empty();
        runs(&self.categories).filter(is_loop).map(Category::joined)
    }

    /// The whole table that has a tag, or a category, of that name.
    ///
    /// If its tags have no dot, as in STAR files and small-molecule CIF, each is a column that is
    /// named by the tag. For a tag-value pair that is one row of it and its neighbours. A block that
    /// is given such a table writes it as it was.
    ///
    /// ```
    /// let file = binarycif::decode(b"data_particles loop_ _rlnX _rlnY  1 2  3 4")?;
    /// let table = file.blocks()[0].find_loop("rlnX").unwrap();
    /// assert_eq!(table.column("_rlnY").unwrap().to_i32()?, [2, 4]);
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn find_loop(&self, name: &str) -> Option<Category<'a>> {
        Some(Category::joined(&self.categories[self.loop_span(name)?]))
    }

    /// The positions of the categories of that table. For our own front ends, and no stable API.
    #[doc(hidden)]
    pub fn loop_span(&self, name: &str) -> Option<Range<usize>> {
        let by_tag = || {
            let (category, column) = split_tag(name);
            let has_it =
                |own: &Category<'_>| own.is_named(category) && own.position(column).is_some();
            self.categories.iter().position(has_it)
        };
        let (found, mut start) = (self.position(name).or_else(by_tag)?, 0);
        runs(&self.categories).find_map(|run| {
            start += run.len();
            (found < start).then(|| start - run.len()..start)
        })
    }

    /// Whether it or a frame has a category that [is joined](Category::is_joined).
    pub(crate) fn has_joined(&self) -> bool {
        self.all_categories().any(Category::is_joined)
    }

    /// Makes a category of each tag of those that [are joined](Category::is_joined), as in a file
    /// that was read. Writing does this unasked.
    pub fn split_loops(&mut self) {
        self.frames.iter_mut().for_each(Self::split_loops);
        if !self.categories.iter().any(Category::is_joined) {
            return;
        }
        let numbers = self.categories.iter().filter_map(|it| it.form.number);
        let mut number = numbers.max().map_or(0, NonZeroU32::get);
        let mut starts = Vec::new();
        for category in std::mem::take(&mut self.categories) {
            starts.push(self.categories.len());
            if category.is_joined() {
                number = number.wrapping_add(1).max(1);
                self.categories
                    .extend(category.split(NonZeroU32::new(number)));
            } else {
                self.categories.push(category);
            }
        }
        for frame in &mut self.frames {
            frame.place = frame.place.and_then(|place| starts.get(place).copied());
        }
    }
}
