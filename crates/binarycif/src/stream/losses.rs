//! What a format could not hold of the blocks that were written.

use super::refusals::Refusals;
use crate::error::excerpt;
use crate::frames::Section;
use crate::text::groups;
use crate::{Block, Dialect, Format, Rounding, WriteOptions};

/// How many categories a warning names.
const MAX_NAMED: usize = 20;

#[derive(Default)]
pub(super) struct Losses {
    /// The first few categories that text could not hold.
    left_out: Vec<String>,
    /// Whether BinaryCIF has got save frames.
    hides_frames: bool,
    pub(super) refusals: Refusals,
    pub(super) rounding: Rounding,
}

impl Losses {
    pub(super) fn add(&mut self, block: &Block<'_>, options: &WriteOptions) {
        if options.format == Format::Binary {
            self.hides_frames |= !block.frames.is_empty();
            return;
        }
        if options.dialect == Dialect::Cif {
            self.refusals.add(block);
        }
        if block.all_categories().all(|it| it.row_count > 0) {
            return;
        }
        for section in block.sections() {
            let groups = match section {
                Section::Categories(own) => groups(own, options.dialect, false),
                Section::Frame(frame) => groups(&frame.categories, options.dialect, true),
            };
            let left_out = groups.iter().filter(|it| it.is_left_out);
            for category in left_out.flat_map(|it| it.categories) {
                self.leave_out(&excerpt(&category.name));
            }
        }
    }

    /// Adds those of later blocks.
    pub(super) fn merge(&mut self, later: Self) {
        later.left_out.iter().for_each(|name| self.leave_out(name));
        self.hides_frames |= later.hides_frames;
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
        if self.hides_frames {
            let warning = "BinaryCIF has no save frames; they are kept under a key that other \
                           programs skip, so convert to text for those";
            warnings.push(warning.into());
        }
        warnings.extend(self.refusals.warnings());
        warnings
    }
}
