//! Which categories are written together, and how.

use crate::loops::runs;
use crate::{Category, Dialect};

/// A loop, or tag-value pairs.
pub(crate) struct Group<'b, 'a> {
    pub(crate) categories: &'b [Category<'a>],
    pub(crate) is_loop: bool,
    pub(crate) has_stop: bool,
    /// Whether it has no rows, and the text no form for that.
    pub(crate) is_left_out: bool,
}

impl Group<'_, '_> {
    pub(crate) fn row_count(&self) -> usize {
        self.categories[0].row_count
    }
}

/// Those of the `categories` of a frame, or of a block between its frames.
pub(crate) fn groups<'b, 'a>(
    categories: &'b [Category<'a>],
    dialect: Dialect,
    is_frame: bool,
) -> Vec<Group<'b, 'a>> {
    let is_nmr = dialect == Dialect::NmrStar;
    let with_tags = runs(categories).filter(|run| run.iter().any(|it| !it.columns.is_empty()));
    let mut groups = Vec::from_iter(with_tags.enumerate().map(|(index, run)| {
        // In NMR-STAR, only the first category of a frame is pairs.
        let is_loop = run[0].is_loop() || is_nmr && is_frame && index > 0;
        Group {
            categories: run,
            is_loop,
            has_stop: is_loop && (is_nmr || run[0].form.has_stop),
            is_left_out: false,
        }
    }));
    let mut are_pairs_next = false;
    for group in groups.iter_mut().rev() {
        // CIF has no loop without values, and in STAR the next pair would pass for its last tag.
        let may_be_empty = group.has_stop || dialect == Dialect::Star && !are_pairs_next;
        group.is_left_out = group.row_count() == 0 && !may_be_empty;
        if !group.is_left_out {
            are_pairs_next = !group.is_loop;
        }
    }
    groups
}
