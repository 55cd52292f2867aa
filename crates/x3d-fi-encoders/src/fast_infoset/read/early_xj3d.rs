//! Whether a file's attributes are numbered by an early Xj3D.
//!
//! That program's table of attributes ends at 328, so the names that a file spells out get the
//! numbers from 329 on. In the published table those are `visible`, `repeatR` and so on. Both go
//! by the same URI, so only what the file holds can tell them apart.
//!
//! | The file | The name taken |
//! |---|---|
//! | is of X3D 4, has not spelled out that many names, or has spelled one out twice | the published one |
//! | has spelled out a name that the published table has at 329 to 346 | the added one |
//! | uses the number on a node that has the published field, and not the added one | the published one |
//! | uses it on a node that has the added field, and lacks the published one | the added one |
//! | fits both | the published one, with a warning that names the other |
//! | fits neither | the added one, with a warning |
//!
//! A file that fills its string tables just as our `vtk` dialect does may be ours. It keeps the
//! published name unless only the added one fits the node in every version of X3D, and gets a warning
//! wherever the added one fits. That dialect spells a name out where its number could be misread.

use foldhash::HashSet;

use crate::error::excerpt;
use crate::fast_infoset::vocabulary::{self, EARLY_XJ3D_ATTRIBUTES, EDITION_3_2, XIOT_NAMES};
use crate::field::nodes;
use crate::{Element, FieldType, Name, Warning};

/// More warnings than this about one file would tell nothing new.
const MAX_WARNINGS: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Table {
    Early,
    Published,
}

/// What a file has shown of its table so far.
pub(super) struct Evidence {
    settled: Option<Table>,
    /// Whether the scene is of X3D 3.0 to 3.2, the versions that the early Xj3D knew.
    is_old_scene: bool,
    /// The attribute names that were spelled out, in order, each with its element.
    spelled: Vec<[Name; 2]>,
    distinct: HashSet<Name>,
    /// Whether any name was read by the early table.
    pub(super) was_early: bool,
    pub(super) warnings: Vec<Warning>,
}

impl Evidence {
    pub(super) fn new(vocabulary: Option<&str>) -> Self {
        Self {
            settled: (vocabulary != Some(vocabulary::URI_OLD)).then_some(Table::Published),
            is_old_scene: false,
            spelled: Vec::new(),
            distinct: HashSet::default(),
            was_early: false,
            warnings: Vec::new(),
        }
    }

    pub(super) fn note_root(&mut self, root: &Element) {
        self.is_old_scene = matches!(vocabulary::version(root), "3.0" | "3.1" | "3.2");
        if vocabulary::is_too_new_for_early_xj3d(root) {
            self.settled = Some(Table::Published);
        }
    }

    pub(super) fn note_spelled(&mut self, attribute: &Name, element: &Name) {
        if self.settled == Some(Table::Published) {
            return;
        }
        if !self.distinct.insert(attribute.clone()) {
            // Xj3D spells a name only once. This crate does so every time.
            self.settled = Some(Table::Published);
        } else if EDITION_3_2.attributes[EARLY_XJ3D_ATTRIBUTES..XIOT_NAMES.1].contains(attribute) {
            // Any writer with the published table has a number for this one.
            self.settled = Some(Table::Early);
        }
        self.spelled.push([attribute.clone(), element.clone()]);
    }

    /// How many names were spelled out so far.
    pub(super) fn spelled_count(&self) -> usize {
        self.spelled.len()
    }

    /// The attribute that `index` stands for on `element`, if the early table is the one to go by.
    ///
    /// `earlier` names were spelled out before that element. `may_be_ours` says that the file is so
    /// far just as this crate would have written it.
    pub(super) fn early_name(
        &mut self,
        index: usize,
        element: &Name,
        earlier: usize,
        may_be_ours: bool,
    ) -> Option<Name> {
        let position = index.checked_sub(EARLY_XJ3D_ATTRIBUTES + 1)?;
        let Some([early, spelled_on]) = self.spelled[..earlier].get(position).cloned() else {
            self.settled.get_or_insert(Table::Published);
            return None;
        };
        let table = match (self.settled, EDITION_3_2.attributes.get(index - 1)) {
            (Some(table), _) => table,
            (None, None) => Table::Early,
            (None, Some(published)) => {
                let early_fits = spelled_on == *element
                    || FieldType::of(element.local(), early.as_str()).is_some();
                let fit = self.fit(published, element);
                let (table, is_sure) = weigh(early_fits, fit, may_be_ours);
                match table {
                    Table::Early if is_sure => self.settled = Some(table),
                    Table::Early => self.warn(element.dot(&early), published),
                    Table::Published if is_sure => {}
                    Table::Published => self.warn(element.dot(published), &early),
                }
                table
            }
        };
        self.was_early |= table == Table::Early;
        (table == Table::Early).then_some(early)
    }

    fn fit(&self, published: &Name, element: &Name) -> Fit {
        let Some(fields) = nodes::fields_of(element.local()) else {
            return Fit::Yes;
        };
        // Before X3D 4, only `CADLayer` had a field `visible`.
        let is_new = published.as_str() == "visible" && element.local() != "CADLayer";
        match nodes::type_in(fields, published.as_str()) {
            None => Fit::No,
            Some(_) if is_new && self.is_old_scene => Fit::InLaterVersion,
            Some(_) => Fit::Yes,
        }
    }

    fn warn(&mut self, field: String, other: &Name) {
        let other = excerpt(other.as_str()).into();
        let warning = Warning::UnsureName { field, other };
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// Whether a node has the field that the published table names.
#[derive(Clone, Copy)]
enum Fit {
    Yes,
    InLaterVersion,
    No,
}

/// The table to go by, and whether that is beyond doubt.
fn weigh(early_fits: bool, published_fits: Fit, may_be_ours: bool) -> (Table, bool) {
    match (early_fits, published_fits, may_be_ours) {
        (true, Fit::No | Fit::InLaterVersion, false) => (Table::Early, true),
        (true, Fit::No, true) | (false, Fit::No | Fit::InLaterVersion, false) => {
            (Table::Early, false)
        }
        (true, Fit::Yes, _) | (true, Fit::InLaterVersion, true) => (Table::Published, false),
        (false, Fit::Yes, _) | (false, _, true) => (Table::Published, true),
    }
}
