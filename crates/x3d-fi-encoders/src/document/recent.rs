//! What was worked out for the names that were met last.

use super::name::Name;

const SLOTS: usize = 64;

/// A reader gives all uses of a name one allocation, so a name is found by its address, unread.
pub(crate) struct Recent<T>(Box<[Option<(Name, T)>; SLOTS]>);

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self(Box::new([const { None }; SLOTS]))
    }
}

impl<T: Copy> Recent<T> {
    #[inline]
    pub(crate) fn get(&self, name: &Name) -> Option<T> {
        let (known, value) = self.0[slot(name)].as_ref()?;
        (known.address() == name.address()).then_some(*value)
    }

    pub(crate) fn insert(&mut self, name: &Name, value: T) {
        self.0[slot(name)] = Some((name.clone(), value));
    }
}

#[inline]
fn slot(name: &Name) -> usize {
    ((name.address() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2())) as usize
}
