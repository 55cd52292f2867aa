//! Tags, such as `_atom_site.Cartn_x`: the names of a category and of a column in it.

/// A tag's category and column. As in Mol*, a tag without a dot is a category with one unnamed column.
pub(crate) fn split_tag(tag: &str) -> (&str, &str) {
    // Tags are too short for `split_once` to repay setting up its search.
    match tag.bytes().position(|byte| byte == b'.') {
        Some(dot) if dot + 1 < tag.len() => (&tag[..dot], &tag[dot + 1..]),
        _ => (tag, ""),
    }
}

/// The inverse of [`split_tag`].
pub(crate) fn tag(category: &str, column: &str) -> String {
    let dot = if column.is_empty() { "" } else { "." };
    [category, dot, column].concat()
}
