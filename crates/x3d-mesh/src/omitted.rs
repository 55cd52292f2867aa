//! What a scene has besides its meshes.

use std::fmt;

use deltapack_core::message::counted;

/// A damaged file can have any number of names.
const MAX_KINDS: usize = 24;

/// What was left out, counted by kind. It prints as `2 texts, 1 linked texture, 3 lights`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Omitted(Vec<(Role, String, usize)>);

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
        (self.0.iter()).map(|(_, noun, count)| (noun.as_str(), *count))
    }

    /// Only what would be a mesh or change one: no lights, viewpoints, sensors and the like.
    #[must_use]
    pub fn content(&self) -> Self {
        let mut kinds = self.0.clone();
        kinds.retain(|&(role, ..)| role == Role::Content);
        Self(kinds)
    }

    pub(crate) fn add(&mut self, role: Role, noun: &str, count: usize) {
        let place_of =
            |noun| (self.0).binary_search_by_key(&(role, noun), |it| (it.0, it.1.as_str()));
        let is_known = self.0.len() < MAX_KINDS || place_of(noun).is_ok();
        let noun = if is_known { noun } else { "other node" };
        match place_of(noun) {
            Ok(at) => self.0[at].2 += count,
            Err(at) => self.0.insert(at, (role, noun.into(), count)),
        }
    }
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = self.kinds().map(|(noun, count)| counted(count, noun));
        f.write_str(&Vec::from_iter(kinds).join(", "))
    }
}
