//! Allocation that fails with an error, never an abort, for sizes that are bounded already.

use crate::{Error, ErrorKind, Result};

/// The error for a failed allocation of `items` values of `T`.
#[cold]
pub fn exhausted<T>(items: usize) -> Error {
    let needed = (items as u64).saturating_mul(size_of::<T>() as u64);
    ErrorKind::OutOfMemory { needed }.into()
}

/// An empty vector with room for `items`.
#[inline]
pub fn with_capacity<T>(items: usize) -> Result<Vec<T>> {
    let mut vec = Vec::new();
    vec.try_reserve_exact(items)
        .map_err(|_| exhausted::<T>(items))?;
    Ok(vec)
}

/// A vector of `items`.
#[inline]
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vec = with_capacity(items.len())?;
    vec.extend(items);
    Ok(vec)
}

/// A copy of `bytes`.
#[inline]
pub fn copy_bytes(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut copy = with_capacity(bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(copy)
}

/// An empty string with room for `len` bytes.
#[inline]
pub fn string_with_capacity(len: usize) -> Result<String> {
    let mut string = String::new();
    string
        .try_reserve_exact(len)
        .map_err(|_| exhausted::<u8>(len))?;
    Ok(string)
}

/// A copy of `text`.
#[inline]
pub fn copy_str(text: &str) -> Result<String> {
    Ok(string_with_capacity(text.len())? + text)
}
