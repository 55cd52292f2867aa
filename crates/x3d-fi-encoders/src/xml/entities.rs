//! General entities, and the attribute values that refer to them.

use std::sync::OnceLock;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::syntax::{self, WHITE_SPACE};
use crate::error::excerpt;
use crate::{Error, Result};

/// How deep entities may refer to entities. It also ends every cycle.
pub(super) const MAX_NESTING: usize = 64;

/// What a reference costs beyond its text, so that a flood of empty entities is bounded too.
const REFERENCE_COST: usize = 256;

struct Entity {
    /// `None` for an external entity.
    text: Option<String>,
    /// What it costs when fully expanded, once that is known.
    cost: OnceLock<usize>,
}

/// The general entities of the internal subset.
#[derive(Default)]
pub(super) struct Entities(HashMap<String, Entity>);

impl Entities {
    /// The first declaration of a name holds. All come before the first expansion.
    pub(super) fn declare(&mut self, name: &str, text: Option<String>) {
        let cost = OnceLock::new();
        self.0.entry(name.into()).or_insert(Entity { text, cost });
    }

    /// The text of an entity referred to from within `nesting` others.
    ///
    /// The outermost reference pays for all that it expands into, before any of it is expanded.
    pub(super) fn expand(&self, name: &str, nesting: usize, budget: &Budget) -> Result<&str> {
        let context = || format!("entity `{}`", excerpt(name));
        let text = match self.0.get(name).map(|entity| entity.text.as_deref()) {
            Some(Some(text)) if nesting < MAX_NESTING => Ok(text),
            Some(Some(_)) => Err(too_deep()),
            Some(None) => Err(external()),
            None => Err(undeclared()),
        };
        let paid = text.and_then(|text| {
            if nesting == 0 {
                budget.charge_len(self.cost(name, 0)?)?;
            }
            Ok(text)
        });
        paid.map_err(|error| error.within(context()))
    }

    fn cost(&self, name: &str, nesting: usize) -> Result<usize> {
        let Some(Entity {
            text: Some(text),
            cost,
        }) = self.0.get(name)
        else {
            return Ok(0);
        };
        if let Some(&known) = cost.get() {
            return Ok(known);
        }
        if nesting == MAX_NESTING {
            return Err(too_deep());
        }
        let total = self
            .cost_of_references(text, nesting + 1)?
            .saturating_add(text.len() + REFERENCE_COST);
        Ok(*cost.get_or_init(|| total))
    }

    fn cost_of_references(&self, text: &str, nesting: usize) -> Result<usize> {
        let mut total = 0_usize;
        for (name, _) in text.split('&').skip(1).flat_map(syntax::split_reference) {
            if matches!(syntax::character_reference(name), Ok(None)) {
                total = total.saturating_add(self.cost(name, nesting)?);
            }
        }
        Ok(total)
    }

    /// Fails at once if the references in `body` could never be paid for.
    pub(super) fn afford(&self, body: &str, budget: &Budget) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        // A cycle is reported where it is used, if it is.
        Ok(budget.afford(self.cost_of_references(body, 0).unwrap_or(0))?)
    }

    /// An attribute's value, with references expanded and white space as spaces (XML 1.0, 3.3.3).
    pub(super) fn attribute_value(&self, raw: &str, budget: &Budget) -> Result<String> {
        let mut value = String::new();
        self.append_value(&syntax::normalize_line_ends(raw), 0, &mut value, budget)?;
        Ok(value)
    }

    fn append_value(
        &self,
        mut raw: &str,
        nesting: usize,
        value: &mut String,
        budget: &Budget,
    ) -> Result<()> {
        while let Some(at) = raw.find(['&', '<', '\t', '\n', '\r']) {
            budget.push_str(value, &raw[..at])?;
            let special;
            (special, raw) = raw[at..].split_at(1);
            if special.starts_with(WHITE_SPACE) {
                budget.push_str(value, " ")?;
                continue;
            }
            if special == "<" {
                return Err(Error::invalid(
                    "`<` is not allowed in a value; write `&lt;`",
                ));
            }
            let name;
            (name, raw) = syntax::split_reference(raw)?;
            match syntax::character_reference(name)? {
                Some(c) => budget.push_str(value, c.encode_utf8(&mut [0; 4]))?,
                None => self.append_value(
                    self.expand(name, nesting, budget)?,
                    nesting + 1,
                    value,
                    budget,
                )?,
            }
        }
        Ok(budget.push_str(value, raw)?)
    }
}

pub(super) fn too_deep() -> Error {
    Error::invalid(format!(
        "it refers to itself, or nests over {MAX_NESTING} entities"
    ))
}

pub(super) fn external() -> Error {
    Error::unsupported("it is external, and nothing is ever fetched")
}

pub(super) fn undeclared() -> Error {
    Error::invalid("the document does not declare it")
}
