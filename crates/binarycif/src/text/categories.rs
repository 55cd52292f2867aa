//! Sorting a block's tags into categories.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::caseless::Caseless;
use super::notes::Notes;
use super::token::Tag;
use crate::digest::Digests;
use crate::loops::Form;
use crate::{Error, Result};

/// What an entry takes in a hash table.
const ENTRY_LEN: usize = 128;
/// The entries that the tables keep room for between blocks.
const KEPT_ROOM: usize = 1 << 8;
/// A category of more columns gets a hash table of their names.
const MAX_SEARCHED: usize = 64;

/// A category whose columns are being gathered.
pub(super) struct Draft<'t> {
    pub(super) name: Cow<'t, str>,
    pub(super) row_count: usize,
    pub(super) form: Form,
    width: usize,
    /// Whether its tags have a dot.
    has_dots: bool,
    /// The positions of its first column and of its latest.
    first: usize,
    last: usize,
    /// Most new tags do not find their digest here, and are then compared with no other.
    digests: Digests,
}

struct Member<'t> {
    name: &'t str,
    /// The position of the column before it in its category.
    previous: usize,
}

/// The categories of one block after another.
#[derive(Default)]
pub(super) struct Categories<'t> {
    pub(super) drafts: Vec<Draft<'t>>,
    /// The columns, in the order of the text.
    members: Vec<Member<'t>>,
    /// The position of the category that the last of them has.
    current: usize,
    /// Each category's position, by its name and whether its tags have a dot.
    positions: HashMap<(Caseless<'t>, bool), usize>,
    /// The columns of the categories that are too wide to search, with their positions.
    wide: HashMap<(usize, Caseless<'t>), usize>,
}

impl<'t> Categories<'t> {
    /// Makes room for so many `categories` and `columns`.
    pub(super) fn expect(
        &mut self,
        categories: usize,
        columns: usize,
        budget: &Budget,
    ) -> Result<()> {
        self.positions.reserve(categories);
        budget.reserve(&mut self.drafts, categories)?;
        Ok(budget.reserve(&mut self.members, columns)?)
    }

    /// Adds a column of `row_count` rows. If the block has had its tag, nothing is added, and the
    /// position of that column is returned.
    #[inline]
    pub(super) fn add(
        &mut self,
        tag: &Tag<'t>,
        row_count: usize,
        notes: &mut Notes,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let count = self.drafts.len();
        // Nearly every tag follows another of its category.
        let is_usual = self.drafts.last().is_some_and(|last| last.is_of(tag));
        let position = match is_usual {
            true => count - 1,
            false => self.position(tag, row_count, budget)?,
        };
        if let Some(earlier) = self.find(position, tag, budget)? {
            return Ok(Some(earlier));
        }
        if position + 1 < count {
            let cause = "a tag apart from the rest of its category is moved to them";
            notes.of_tag(cause, *tag);
        }
        let draft = &mut self.drafts[position];
        if draft.row_count != row_count {
            return Err(Error::unrepresentable(format!(
                "BinaryCIF cannot hold a category whose tags have {} and {row_count} values",
                draft.row_count
            )));
        }
        if !is_usual && draft.name != tag.category {
            let cause = "a category's name takes the letter case of its first tag";
            notes.of_tag(cause, *tag);
        }
        let member = Member {
            name: tag.column,
            previous: draft.last,
        };
        (draft.last, draft.width) = (self.members.len(), draft.width + 1);
        self.current = position;
        budget.push(&mut self.members, member)?;
        Ok(None)
    }

    /// Gives `form` to the category of the last column, if that is its first.
    pub(super) fn set_form(&mut self, form: Form) {
        let draft = &mut self.drafts[self.current];
        if draft.width == 1 {
            draft.form = form;
        }
    }

    /// The position of the category of the last column, and its own there.
    pub(super) fn latest(&self) -> (usize, usize) {
        (self.current, self.drafts[self.current].width - 1)
    }

    /// The positions of a category's columns in the text, from the last to the first.
    pub(super) fn items(&self, draft: &Draft<'_>) -> impl Iterator<Item = usize> {
        let earlier = |&item: &usize| Some(self.members.get(item)?.previous);
        iter::successors(Some(draft.last), earlier).take(draft.width)
    }

    /// That of the category of `tag`, which is opened if it is new.
    fn position(&mut self, tag: &Tag<'t>, row_count: usize, budget: &Budget) -> Result<usize> {
        let (count, has_dots) = (self.drafts.len(), !tag.column.is_empty());
        let key = (Caseless(tag.category), has_dots);
        let position = *self.positions.entry(key).or_insert(count);
        if position == count {
            budget.charge_len(ENTRY_LEN)?;
            self.open(tag.category.into(), has_dots, row_count, budget)?;
        }
        Ok(position)
    }

    fn open(
        &mut self,
        name: Cow<'t, str>,
        has_dots: bool,
        row_count: usize,
        budget: &Budget,
    ) -> Result<()> {
        let draft = Draft {
            name,
            row_count,
            form: Form::default(),
            width: 0,
            has_dots,
            first: self.members.len(),
            last: self.members.len(),
            digests: Digests::default(),
        };
        Ok(budget.push(&mut self.drafts, draft)?)
    }

    /// The column of `tag` in the category at `position`. If there is none, it must be added next.
    #[inline]
    fn find(&mut self, position: usize, tag: &Tag<'t>, budget: &Budget) -> Result<Option<usize>> {
        let draft = &mut self.drafts[position];
        let may_have = draft.digests.contains(tag.digest);
        draft.digests.insert(tag.digest);
        match may_have || draft.width >= MAX_SEARCHED {
            true => self.search(position, Caseless(tag.column), budget),
            false => Ok(None),
        }
    }

    #[cold]
    fn search(
        &mut self,
        position: usize,
        name: Caseless<'t>,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let draft = &self.drafts[position];
        let names = || {
            self.items(draft)
                .map(|it| (Caseless(self.members[it].name), it))
        };
        if draft.width <= MAX_SEARCHED {
            let found = names().find(|(own, _)| *own == name).map(|(_, it)| it);
            if found.is_some() || draft.width < MAX_SEARCHED {
                return Ok(found);
            }
            budget.charge_len(MAX_SEARCHED * ENTRY_LEN)?;
            let keyed = Vec::from_iter(names().map(|(own, it)| ((position, own), it)));
            self.wide.extend(keyed);
        }
        let next = self.members.len();
        let found = *self.wide.entry((position, name)).or_insert(next);
        if found == next {
            budget.charge_len(ENTRY_LEN)?;
        }
        Ok((found < next).then_some(found))
    }

    /// Neighbouring tags without a dot and without a form are one loop if they are equally long. A
    /// category without rows keeps two loops apart where a program has copied only their columns.
    pub(super) fn break_loop(&mut self, row_count: usize, budget: &Budget) -> Result<()> {
        let would_join = |last: &Draft<'_>| !last.has_dots && last.row_count == row_count;
        if self.drafts.last().is_some_and(would_join) {
            let name = format!("_loop_break_{}", self.drafts.len());
            self.open(name.into(), false, 0, budget)?;
        }
        Ok(())
    }

    /// Makes ready for the next block.
    pub(super) fn clear(&mut self, budget: &Budget) {
        budget.refund(((self.positions.len() + self.wide.len()) * ENTRY_LEN) as u64);
        self.drafts.clear();
        self.members.clear();
        self.positions.clear();
        // Clearing takes time for all of a table's room, which one giant block would leave large.
        self.positions.shrink_to(KEPT_ROOM);
        self.wide = HashMap::default();
    }
}

impl Draft<'_> {
    /// The positions of its columns in the text, if no other lies between them.
    pub(super) fn run(&self) -> Option<Range<usize>> {
        (self.last <= self.first + self.width.saturating_sub(1))
            .then_some(self.first..self.first + self.width)
    }

    /// Tags that follow each other share the name of their category, so no bytes are compared.
    fn is_of(&self, tag: &Tag<'_>) -> bool {
        std::ptr::eq(&*self.name, tag.category)
    }
}
