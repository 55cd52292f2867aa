//! Threads, for work that is large enough.

use crate::Result;

/// Applies `f` to every item, on several threads if the work `is_large` enough to repay waking them.
pub(crate) fn map_if<T: Send, R: Send>(
    is_large: bool,
    items: Vec<T>,
    f: impl Fn(T) -> Result<R> + Sync + Send,
) -> Result<Vec<R>> {
    match is_large {
        true => deltapack_core::parallel::map(items, f)
            .into_iter()
            .collect(),
        false => items.into_iter().map(f).collect(),
    }
}
