//! What is odd in a text, though every value can be read.

use deltapack_core::Place;

use super::token::Tag;
use crate::error::excerpt;

/// Each kind of oddity, at its first occurrence.
#[derive(Default)]
pub(crate) struct Notes(Vec<Note>);

struct Note {
    cause: &'static str,
    tag: String,
    place: Place,
}

impl Notes {
    /// Its place is a byte offset until [`locate`](Self::locate) is called.
    pub(super) fn of_tag(&mut self, cause: &'static str, tag: Tag<'_>) {
        self.add(cause, tag.text, Place::Byte(tag.at as u64));
    }

    pub(super) fn add(&mut self, cause: &'static str, tag: &str, place: Place) {
        if self.lacks(cause) {
            let tag = excerpt(tag).into_owned();
            self.0.push(Note { cause, tag, place });
        }
    }

    fn lacks(&self, cause: &str) -> bool {
        self.0.iter().all(|known| known.cause != cause)
    }

    pub(super) fn locate(mut self, locate: impl Fn(Place) -> Place) -> Self {
        self.0
            .iter_mut()
            .for_each(|note| note.place = locate(note.place));
        self
    }

    /// Adds those of a later piece of the file.
    pub(crate) fn merge(&mut self, later: Self) {
        for note in later.0 {
            if self.lacks(note.cause) {
                self.0.push(note);
            }
        }
    }

    pub(crate) fn messages(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|Note { cause, tag, place }| {
            let space = if tag.is_empty() { "" } else { " " };
            format!("{tag}{space}at {place}: {cause}")
        })
    }
}
