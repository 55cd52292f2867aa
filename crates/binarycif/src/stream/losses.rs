//! What a format could not hold of the blocks that were written.

use super::refusals::Refusals;
use crate::error::excerpt;
use crate::{Block, Format, Rounding};

/// How many categories a warning names.
const MAX_NAMED: usize = 20;

#[derive(Default)]
pub(super) struct Losses {
    /// The first few categories that text could not hold.
    left_out: Vec<String>,
    /// The first tag without a dot whose loop of one row is no loop any more.
    unlooped: Option<String>,
    pub(super) refusals: Refusals,
    pub(super) rounding: Rounding,
}

impl Losses {
    pub(super) fn add(&mut self, block: &Block<'_>, format: Format) {
        if format == Format::Text {
            self.refusals.add(block);
        }
        for category in &block.categories {
            let Some(first) = category.columns.first() else {
                continue;
            };
            match category.row_count {
                0 if format == Format::Text => self.leave_out(&excerpt(&category.name)),
                1 if first.was_in_loop && category.is_dotless() && self.unlooped.is_none() => {
                    self.unlooped = Some(excerpt(&category.name).into_owned());
                }
                _ => {}
            }
        }
    }

    /// Adds those of later blocks.
    pub(super) fn merge(&mut self, later: Self) {
        later.left_out.iter().for_each(|name| self.leave_out(name));
        self.unlooped = self.unlooped.take().or(later.unlooped);
        self.refusals.merge(later.refusals);
        self.rounding.merge(later.rounding);
    }

    fn leave_out(&mut self, name: &str) {
        if self.left_out.len() <= MAX_NAMED && self.left_out.iter().all(|known| known != name) {
            self.left_out.push(name.to_owned());
        }
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.left_out.is_empty() {
            let (named, rest) = self.left_out.split_at(self.left_out.len().min(MAX_NAMED));
            let more = if rest.is_empty() { "" } else { " and more" };
            warnings.push(format!(
                "text cannot hold a category without rows, so it leaves out {}{more}",
                named.join(", ")
            ));
        }
        if let Some(tag) = &self.unlooped {
            warnings.push(format!(
                "{tag}: a loop of one row becomes tag-value pairs, which programs for STAR files, \
                 such as RELION, do not take for a table"
            ));
        }
        warnings.extend(self.refusals.warnings());
        warnings
    }
}
