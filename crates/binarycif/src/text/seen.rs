//! The tags that a block or a frame has been given, so that its text can be read again.

use foldhash::{HashMap, HashSet};

use super::caseless::Caseless;
use crate::tag::split_tag;
use crate::{Error, Result};

pub(super) struct Seen<'t> {
    tags: HashSet<Caseless<'t>>,
    /// Those of each category as a reader sees it, which is up to the first dot of a tag.
    row_counts: HashMap<Caseless<'t>, usize>,
}

impl<'t> Seen<'t> {
    pub(super) fn with_capacity(tags: usize) -> Self {
        Self {
            tags: HashSet::with_capacity_and_hasher(tags, Default::default()),
            row_counts: HashMap::default(),
        }
    }

    /// Adds tags that have `row_count` values each.
    pub(super) fn add(
        &mut self,
        tags: impl Iterator<Item = &'t str>,
        row_count: usize,
    ) -> Result<()> {
        let mut latest = "";
        for tag in tags {
            if !self.tags.insert(Caseless(tag)) {
                let cause = "text cannot hold a tag twice in a block";
                return Err(Error::unrepresentable(cause).within(tag));
            }
            let (category, column) = split_tag(tag);
            if column.is_empty() || std::mem::replace(&mut latest, category) == category {
                continue;
            }
            let known = *self
                .row_counts
                .entry(Caseless(category))
                .or_insert(row_count);
            if known != row_count {
                let cause = format!(
                    "text cannot hold a category whose tags have {known} and {row_count} values"
                );
                return Err(Error::unrepresentable(cause).within(tag));
            }
        }
        Ok(())
    }
}
