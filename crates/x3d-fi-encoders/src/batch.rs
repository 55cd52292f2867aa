//! Many small jobs on all threads.

use std::mem;

use deltapack_core::parallel;

/// The bytes or values in a group: enough that handing it to a thread costs next to nothing.
const GROUP_SIZE: usize = 16 << 10;

/// What any item counts for, however small.
const ITEM_SIZE: usize = 16;

/// Gives groups of neighbouring `items` to `work`, side by side, and yields the results in order.
///
/// An item of a large `size` ends its group, so large ones are spread over the threads too.
pub(crate) fn in_groups<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    size: impl Fn(&T) -> usize,
    work: impl Fn(Vec<T>) -> Vec<R> + Send + Sync,
) -> InOrder<R> {
    let (mut groups, mut group, mut filled) = (Vec::new(), Vec::new(), 0);
    for item in items {
        filled += ITEM_SIZE + size(&item);
        group.push(item);
        if filled >= GROUP_SIZE {
            groups.push(mem::take(&mut group));
            filled = 0;
        }
    }
    groups.extend((filled > 0).then_some(group));
    parallel::map(groups, work).into_iter().flatten()
}

/// The results of [`in_groups`].
pub(crate) type InOrder<R> = std::iter::Flatten<std::vec::IntoIter<Vec<R>>>;
