//! Arrays that many nodes can share, and that are not copied out of the scene.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use deltapack_core::Budget;

use crate::Result;

#[derive(Clone, Debug)]
pub(crate) enum List<'a, T> {
    Borrowed(&'a [T]),
    Made(Arc<Vec<T>>),
}

impl<T> Deref for List<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(values) => values,
            Self::Made(values) => values,
        }
    }
}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::Borrowed(&[])
    }
}

impl<T> From<Vec<T>> for List<'_, T> {
    fn from(values: Vec<T>) -> Self {
        Self::Made(values.into())
    }
}

impl<'a, T: Clone> From<Cow<'a, [T]>> for List<'a, T> {
    fn from(values: Cow<'a, [T]>) -> Self {
        match values {
            Cow::Borrowed(values) => Self::Borrowed(values),
            Cow::Owned(values) => values.into(),
        }
    }
}

/// Tuples of `width` numbers, such as points or colours.
#[derive(Clone, Debug)]
pub(crate) struct Rows<'a, T = f32> {
    pub(crate) numbers: List<'a, T>,
    pub(crate) width: usize,
}

impl<T: Copy> Rows<'_, T> {
    pub(crate) fn of<const N: usize>(rows: Vec<[T; N]>) -> Self {
        let numbers = rows.into_flattened().into();
        Self { numbers, width: N }
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len() / self.width
    }

    pub(crate) fn row(&self, at: u32) -> &[T] {
        &self.numbers[at as usize * self.width..][..self.width]
    }

    pub(crate) fn tuples<const N: usize>(&self) -> &[[T; N]] {
        debug_assert_eq!(self.width, N);
        self.numbers.as_chunks().0
    }

    pub(crate) fn byte_len(&self) -> usize {
        size_of_val(&*self.numbers)
    }

    /// The rows that `picks` names, which must be there.
    pub(crate) fn pick(&self, picks: &Picks, budget: &Budget) -> Result<Self> {
        let (width, len) = (self.width, picks.len().saturating_mul(self.width));
        let numbers = match picks {
            Picks::First(_) if len == self.numbers.len() => return Ok(self.clone()),
            Picks::First(_) => budget.collect(self.numbers[..len].iter().copied())?,
            Picks::These(rows) => {
                let mut numbers = budget.vec(len)?;
                rows.iter().for_each(|&at| numbers.extend(self.row(at)));
                numbers
            }
        };
        let numbers = numbers.into();
        Ok(Self { numbers, width })
    }
}

/// A choice of rows.
pub(crate) enum Picks {
    First(usize),
    These(Vec<u32>),
}

impl Picks {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::First(count) => *count,
            Self::These(rows) => rows.len(),
        }
    }

    pub(crate) fn get(&self, at: usize) -> u32 {
        match self {
            Self::First(_) => at as u32,
            Self::These(rows) => rows[at],
        }
    }
}
