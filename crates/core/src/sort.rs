//! Sorting where speed does not matter.

/// A stable sort, by rising `rank`.
///
/// The standard sorts are compiled anew for each type and order, at 2 kB of WebAssembly each.
/// All callers of this one share theirs.
pub fn by_rank<T>(items: &mut [T], rank: impl FnMut(&T) -> u64) {
    items.sort_by_cached_key(rank);
}

/// Like [`by_rank`], with the greatest `size` first.
pub fn largest_first<T>(items: &mut [T], mut size: impl FnMut(&T) -> u64) {
    by_rank(items, |item| u64::MAX - size(item));
}
