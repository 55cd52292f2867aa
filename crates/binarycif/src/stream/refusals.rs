//! What we write as text and read back, but stricter readers refuse.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use crate::Block;
use crate::error::excerpt;
use crate::names::folded;

/// So many blocks are compared by name. A stream of any length then has a bound on its memory.
const MAX_NAMES: usize = 1 << 19;

#[derive(Default)]
pub(super) struct Refusals {
    /// The names of the latest blocks. They are compared in the order of the file, by
    /// [`settle`](Self::settle).
    pending: Vec<String>,
    /// A hash of each folded name before those.
    seen: HashSet<u64>,
    /// The first name that came again.
    repeated: Option<String>,
    /// The first name or tag beyond ASCII.
    foreign: Option<String>,
}

impl Refusals {
    pub(super) fn add(&mut self, block: &Block<'_>) {
        if !block.is_global {
            self.pending.push(block.name.clone().into_owned());
        }
        if self.foreign.is_none() {
            self.foreign = foreign_name(block).map(|name| excerpt(&name).into());
        }
    }

    /// Adds those of later blocks.
    pub(super) fn merge(&mut self, later: Self) {
        self.pending.extend(later.pending);
        self.foreign = self.foreign.take().or(later.foreign);
    }

    pub(super) fn settle(&mut self) {
        for name in self.pending.drain(..) {
            let hash = FixedState::default().hash_one(folded(&name));
            if self.seen.contains(&hash) {
                self.repeated.get_or_insert_with(|| excerpt(&name).into());
            } else if self.seen.len() < MAX_NAMES {
                self.seen.insert(hash);
            }
        }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let repeated = (self.repeated.iter()).map(|name| format!("two blocks are named `{name}`"));
        let foreign = (self.foreign.iter()).map(|name| format!("`{name}` is a name beyond ASCII"));
        let refused = |what| format!("{what}, which CIF 1.1 forbids, so gemmi refuses this text");
        repeated.chain(foreign).map(refused)
    }
}

fn foreign_name(block: &Block<'_>) -> Option<String> {
    if !block.name.is_ascii() {
        return Some(format!("data_{}", block.name));
    }
    let mut written = block.all_categories().filter(|it| it.row_count > 0);
    written.find_map(|category| {
        let is_foreign = |name: &str| !category.name.is_ascii() || !name.is_ascii();
        let column = category.columns.iter().find(|it| is_foreign(it.name()))?;
        Some(category.tag(column))
    })
}
