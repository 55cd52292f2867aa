//! The shared sorts.

use deltapack_core::sort::{by_rank, largest_first};

#[test]
fn equal_items_keep_their_order() {
    let mut words = ["bb", "a", "cc", "", "d"];
    by_rank(&mut words, |word| word.len() as u64);
    assert_eq!(words, ["", "a", "d", "bb", "cc"]);
    largest_first(&mut words, |word| word.len() as u64);
    assert_eq!(words, ["bb", "cc", "a", "d", ""]);
}
