//! The shapes of a column's rows. In most columns they are all the same, and take no memory.

use std::iter;

use deltapack_core::Lease;
use deltapack_core::memory::collect;

use super::cell::Shape;
use crate::{Mask, Result};

#[derive(Default)]
pub(super) struct Shapes {
    len: usize,
    /// That of every row, while `each` is empty.
    same: Shape,
    each: Vec<Shape>,
}

impl Shapes {
    /// Adds `count` rows, of the shapes `more` or else all of its only one. There may come to be
    /// as many rows as there is `room`.
    #[inline]
    pub(super) fn extend(
        &mut self,
        more: &[Shape],
        count: usize,
        room: usize,
        lease: &mut Lease<'_>,
    ) -> Result<()> {
        if let (0, [first, ..]) = (self.len, more) {
            self.same = *first;
        }
        let (same, before) = (self.same, self.len);
        self.len += count;
        if self.each.is_empty() && more.iter().fold(true, |all, &it| all & (it == same)) {
            return Ok(());
        }
        let missing = room - self.each.len();
        lease.reserve(&mut self.each, missing)?;
        self.each.resize(before, same);
        match more {
            [only] => self.each.resize(self.len, *only),
            _ => self.each.extend_from_slice(more),
        }
        Ok(())
    }

    /// The shapes that occur, some of them many times.
    pub(super) fn kinds(&self) -> &[Shape] {
        match self.each.is_empty() {
            true => std::slice::from_ref(&self.same),
            false => &self.each,
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Shape> + Clone {
        let alike = iter::repeat_n(self.same, self.len - self.each.len());
        self.each.iter().copied().chain(alike)
    }

    /// `None` if every row is present.
    pub(super) fn into_mask(self) -> Result<Option<Vec<Mask>>> {
        if (self.kinds().iter()).fold(true, |all, shape| all & shape.is_present()) {
            return Ok(None);
        }
        Ok(Some(match self.each.is_empty() {
            true => collect(iter::repeat_n(self.same.mask(), self.len))?,
            // The masks take the place of the shapes.
            false => self.each.into_iter().map(Shape::mask).collect(),
        }))
    }
}
