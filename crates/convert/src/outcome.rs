//! What a command gives back.

use std::fmt;

use crate::wording::Wording;

/// A command's result, with what there is to say about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The result.
    pub value: T,
    /// What the user may not expect, such as layout that the target cannot hold.
    pub warnings: Vec<Message>,
    /// What each lossy option cost, such as the largest error within a tolerance.
    pub notes: Vec<Message>,
}

impl<T> Outcome<T> {
    pub(crate) fn new(value: T) -> Self {
        Self {
            value,
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds the messages of `other`.
    pub(crate) fn and(mut self, other: Outcome<()>) -> Self {
        self.warnings.extend(other.warnings);
        self.notes.extend(other.notes);
        self
    }
}

/// A sentence about an input. It prints after the input's name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The name of the input.
    pub file: String,
    /// What there is to say. It may quote the input, so escape it before it reaches a terminal or a page.
    pub text: String,
    wording: Wording,
}

impl Message {
    pub(crate) fn new(file: &str, wording: Wording) -> Self {
        Self {
            file: file.to_owned(),
            text: wording.to_string(),
            wording,
        }
    }

    /// The line that it prints as, for a front end that has its own names for the options.
    pub fn wording(&self) -> Wording {
        Wording::new(format_args!("{}: ", self.file)).then(self.wording.clone())
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.text)
    }
}

/// What [`inspect`](crate::inspect) finds, in two forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// For people.
    pub lines: Vec<String>,
    /// For programs: an object with snake_case keys.
    pub json: serde_json::Value,
}
