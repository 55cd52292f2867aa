//! What a scene has besides its meshes.

use std::collections::BTreeMap;
use std::fmt;

use deltapack_core::message::counted;

/// A damaged file can have any number of names.
const MAX_KINDS: usize = 24;

/// What was left out, counted by kind. It prints as `2 texts, 1 linked texture, 3 lights`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Omitted(BTreeMap<(Role, String), usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It would be a mesh, or change one.
    Content,
    /// It lights the meshes, looks at them, or tells of them.
    Surroundings,
}

impl Omitted {
    /// Whether nothing was left out.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each kind, as a noun such as `linked texture`, with its count.
    pub fn kinds(&self) -> impl Iterator<Item = (&str, usize)> {
        (self.0.iter()).map(|((_, noun), &count)| (noun.as_str(), count))
    }

    /// Only what would be a mesh or change one: no lights, viewpoints, sensors and the like.
    #[must_use]
    pub fn content(&self) -> Self {
        let mut kinds = self.0.clone();
        kinds.retain(|(role, _), _| *role == Role::Content);
        Self(kinds)
    }

    pub(crate) fn add(&mut self, role: Role, noun: &str, count: usize) {
        let mut kind = (role, noun.to_owned());
        if self.0.len() >= MAX_KINDS && !self.0.contains_key(&kind) {
            kind.1 = "other node".into();
        }
        *self.0.entry(kind).or_default() += count;
    }
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = self.kinds().map(|(noun, count)| counted(count, noun));
        f.write_str(&Vec::from_iter(kinds).join(", "))
    }
}
