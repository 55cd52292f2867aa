//! The wording that the error messages of all the codecs share.

use std::borrow::Cow;
use std::fmt;

use crate::Place;

/// Writes "`context` at `place`: `cause`", without the parts that are missing.
pub fn write(
    f: &mut fmt::Formatter<'_>,
    context: &str,
    place: Option<Place>,
    cause: &dyn fmt::Display,
) -> fmt::Result {
    match (context, place) {
        ("", None) => cause.fmt(f),
        ("", Some(place)) => write!(f, "at {place}: {cause}"),
        (context, None) => write!(f, "{context}: {cause}"),
        (context, Some(place)) => write!(f, "{context} at {place}: {cause}"),
    }
}

/// The start of a file's `text`, on one line and short enough for a message.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    const MAX_CHARS: usize = 100;
    if text.len() <= MAX_CHARS && !text.contains(char::is_control) {
        return text.into();
    }
    let mut chars = text.chars();
    let mut short = String::new();
    for c in chars.by_ref().take(MAX_CHARS) {
        if c.is_control() {
            short.extend(c.escape_default());
        } else {
            short.push(c);
        }
    }
    if chars.next().is_some() {
        short.push_str("...");
    }
    short.into()
}

/// `count` and `noun`, in the plural unless there is one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
