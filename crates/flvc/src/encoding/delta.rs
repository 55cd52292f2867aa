//! Delta coding: a parent holds the minimum of its children, and each child its distance from it.
//!
//! Differences wrap in the type's width. Floats and bools are taken as their bit patterns.

use crate::{Scalar, Type};

/// The parent and the deltas of `children`, unless there are none.
pub fn encode<T: Scalar>(children: &[T]) -> Option<(T, Vec<u64>)> {
    let mut words: Vec<_> = children.iter().map(|child| child.into_word()).collect();
    let first = *words.first()?;
    let parent = subtract_minimum(&mut words, T::TYPE, first);
    Some((T::from_word(parent), words))
}

/// The children of `parent`, which need not be their minimum.
pub fn decode<T: Scalar>(parent: T, deltas: &[u64]) -> Vec<T> {
    let child = |&delta| T::from_word(add(parent.into_word(), delta, T::TYPE));
    deltas.iter().map(child).collect()
}

/// Turns values of `ty` into deltas, and returns the least of them and `ceiling`.
#[inline]
pub(crate) fn subtract_minimum(values: &mut [u64], ty: Type, ceiling: u64) -> u64 {
    // With the sign bit flipped, signed values order as unsigned ones do.
    let sign = u64::from(ty.is_signed()) << (8 * ty.width() - 1);
    let least = |least: u64, value: &u64| least.min(value ^ sign);
    let minimum = values.iter().fold(ceiling ^ sign, least) ^ sign;
    for value in values {
        *value = value.wrapping_sub(minimum) & ty.mask();
    }
    minimum
}

#[inline]
pub(crate) fn add(parent: u64, delta: u64, ty: Type) -> u64 {
    parent.wrapping_add(delta) & ty.mask()
}
