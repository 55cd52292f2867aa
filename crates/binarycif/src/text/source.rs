//! A file, or a piece of one, as characters.

use std::borrow::Cow;

use deltapack_core::{Budget, Place};

use super::notes::Notes;
use super::origin::Origin;
use super::parser::{Parser, Plan};
use super::{charset, cif2};
use crate::selection::Filter;
use crate::shared::{Shared, as_text};
use crate::{Error, Result};

pub(crate) struct Text<'t, 'a> {
    /// UTF-8, without a byte-order mark.
    pub(super) shared: Shared<'a>,
    /// The same, if it is a part of the input.
    checked: Option<&'t str>,
    pub(super) origin: Origin,
    not_utf8: Option<Place>,
}

impl<'t, 'a> Text<'t, 'a> {
    pub(crate) fn decode(bytes: &'t Shared<'a>, origin: Origin, budget: &Budget) -> Result<Self> {
        let (text, not_utf8) = charset::decode(bytes, origin.is_unicode, budget)
            .map_err(|error| error.map_place(|place| Some(origin.locate(place?))))?;
        let (shared, checked) = match text {
            Cow::Borrowed(text) => (
                bytes.slice(bytes.len() - text.len()..bytes.len()),
                Some(text),
            ),
            Cow::Owned(text) => (Shared::own(text.into_bytes()), None),
        };
        Ok(Self {
            shared,
            checked,
            origin,
            not_utf8,
        })
    }

    /// Whether it had to be converted, and so shares nothing with the input.
    pub(crate) fn is_copy(&self) -> bool {
        self.checked.is_none()
    }

    pub(crate) fn parser(
        &'t self,
        filter: &'t Filter,
        plan: Plan,
        budget: &'t Budget,
    ) -> Result<Parser<'t, 'a>> {
        let text = self.checked.unwrap_or_else(|| as_text(&self.shared));
        if self.origin.is_cif2 {
            cif2::refuse_new_syntax(text).map_err(|error| self.blame(error))?;
        }
        let mut notes = Notes::default();
        if let Some(place) = self.not_utf8 {
            notes.add(charset::NOT_UTF8, "", place);
        }
        Ok(Parser::new(self, text, filter, plan, budget, notes))
    }

    /// Turns a byte offset into a line and column. That takes a pass over the text, so it is done last.
    pub(super) fn locate(&self, place: Place) -> Place {
        self.origin.locate(match place {
            Place::Byte(offset) => Place::in_text(&self.shared, offset as usize),
            other => other,
        })
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        error.map_place(|place| Some(self.locate(place?)))
    }
}
