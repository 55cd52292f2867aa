//! A document as a flat list of events, whichever encoding it came from.

mod checker;
mod event;
mod name;
mod totals;
mod value;

pub(crate) use checker::Checker;
pub use event::{Attribute, Declaration, Element, Event, ExternalId, Namespace};
pub use name::Name;
pub(crate) use name::{XML_NAMESPACE, check_local_name, is_name_char};
pub use totals::Totals;
pub use value::Value;

use crate::Result;

/// A well-formed document: an X3D scene, or any other XML.
///
/// It is a flat list, so no depth of nesting can exhaust the stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// Whoever fills this in has passed each event to a [`Checker`].
    pub(crate) events: Vec<Event>,
}

impl Document {
    /// A document of `events`. [`NodeBuilder`](crate::NodeBuilder) makes one from a tree.
    ///
    /// # Errors
    ///
    /// Unless the events have one root, close every element, declare every namespace that they use,
    /// and give no element the same attribute twice.
    pub fn new(events: Vec<Event>) -> Result<Self> {
        let mut checker = Checker::new(usize::MAX);
        events.iter().try_for_each(|event| checker.check(event))?;
        checker.finish()?;
        Ok(Self { events })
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

/// Where in a list of events a value belongs that is decoded later, beside others.
#[derive(Clone, Copy)]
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
