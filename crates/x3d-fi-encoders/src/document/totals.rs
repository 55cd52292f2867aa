//! What `check` counts.

use super::event::Event;
use super::value::Value;

/// How much a document holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Its elements.
    pub elements: usize,
    /// The values in its typed arrays. What the file has as text is not counted.
    pub values: usize,
}

impl Totals {
    pub(crate) fn of(events: &[Event]) -> Self {
        let len = |value: &Value| match value {
            Value::Array(array) => array.len(),
            Value::Text(_) => 0,
        };
        let mut totals = Self::default();
        for event in events {
            match event {
                Event::Start(element) => {
                    totals.elements += 1;
                    totals.values += element
                        .attributes
                        .iter()
                        .map(|each| len(&each.value))
                        .sum::<usize>();
                }
                Event::Text(value) => totals.values += len(value),
                _ => {}
            }
        }
        totals
    }
}
