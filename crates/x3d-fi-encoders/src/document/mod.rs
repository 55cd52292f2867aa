//! A document as a flat list of events, whichever encoding it came from.

mod checker;
mod event;
mod name;
mod recent;
mod totals;
mod value;

pub(crate) use checker::Checker;
pub use event::{Attribute, Declaration, Element, Event, ExternalId, Namespace};
pub use name::Name;
pub(crate) use name::{XML_NAMESPACE, check_local_name, is_name_char};
pub(crate) use recent::Recent;
pub use totals::Totals;
pub use value::Value;

use crate::field::Rounding;
use crate::{Result, Warning};

/// The kinds of field that get a warning of their own; more than any real scene has.
const MAX_ROUNDED_FIELDS: usize = 100;

/// A well-formed document: an X3D scene, or any other XML.
///
/// It is a flat list, so no depth of nesting can exhaust the stack. Two documents are equal if
/// their events are.
#[derive(Clone, Debug)]
pub struct Document {
    events: Vec<Event>,
    /// The fields that lost digits when they were read from text, in the order of the events.
    roundings: Vec<(Slot, Rounding)>,
    warnings: Vec<Warning>,
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.events == other.events
    }
}

impl Document {
    /// A document of `events`. [`NodeBuilder`](crate::NodeBuilder) makes one from a tree.
    ///
    /// # Errors
    ///
    /// Unless the events have one root, close every element, declare every namespace that they use,
    /// and give no element the same attribute twice.
    pub fn new(events: Vec<Event>) -> Result<Self> {
        Checker::check_all(&events)?;
        Ok(Self::from_checked(events, Vec::new()))
    }

    /// A document of events that have passed a [`Checker`].
    pub(crate) fn from_checked(events: Vec<Event>, warnings: Vec<Warning>) -> Self {
        Self {
            events,
            roundings: Vec::new(),
            warnings,
        }
    }

    /// Records what fields lost on their way from text, with a warning where that shows.
    pub(crate) fn with_roundings(mut self, mut roundings: Vec<(Slot, Rounding)>) -> Self {
        roundings.sort_unstable_by_key(|&(slot, _)| slot);
        let mut shown: Vec<(String, f64)> = Vec::new();
        for (slot, rounding) in roundings.iter().filter(|(_, rounding)| rounding.shows) {
            let field = slot.describe(&self.events);
            match shown.iter().position(|known| known.0 == field) {
                Some(at) => shown[at].1 = shown[at].1.max(rounding.change),
                None if shown.len() < MAX_ROUNDED_FIELDS => shown.push((field, rounding.change)),
                None => {}
            }
        }
        let warning = |(field, largest_change)| Warning::Rounded {
            field,
            largest_change,
        };
        self.warnings.extend(shown.into_iter().map(warning));
        self.roundings = roundings;
        self
    }

    /// Where this document may differ from what its file meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The farthest that a number of this field moved when it was read from text.
    pub(crate) fn rounding_at(&self, slot: Slot) -> f64 {
        let found = self
            .roundings
            .binary_search_by_key(&slot, |&(slot, _)| slot);
        found.map_or(0.0, |at| self.roundings[at].1.change)
    }

    /// Everything in the document, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The events, to be changed and passed to [`Document::new`].
    pub fn into_events(self) -> Vec<Event> {
        self.events
    }

    /// Every element, in the order of their start tags.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.events.iter().filter_map(|event| match event {
            Event::Start(element) => Some(element),
            _ => None,
        })
    }

    /// The outermost element.
    pub fn root(&self) -> &Element {
        self.elements().next().expect("a document has a root")
    }

    /// The events before the root.
    pub(crate) fn prolog(&self) -> impl Iterator<Item = &Event> {
        let events = self.events.iter();
        events.take_while(|event| !matches!(event, Event::Start(_)))
    }
}

/// Where a value lies in a list of events.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    pub(crate) event: usize,
    /// Unused for character data.
    pub(crate) attribute: usize,
}

impl Slot {
    pub(crate) fn fill(self, events: &mut [Event], value: Value) {
        match &mut events[self.event] {
            Event::Start(element) => element.attributes[self.attribute].value = value,
            text => *text = Event::Text(value),
        }
    }

    /// What the value is, for messages.
    pub(crate) fn describe(self, events: &[Event]) -> String {
        match &events[self.event] {
            Event::Start(element) => element.name.dot(&element.attributes[self.attribute].name),
            _ => "text".into(),
        }
    }
}
