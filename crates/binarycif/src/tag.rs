//! Tags, such as `_atom_site.Cartn_x`: the names of a category and of a column in it.

/// A tag's category and column. As in Mol*, a tag without a dot is a category with one unnamed column.
pub(crate) fn split_tag(tag: &str) -> (&str, &str) {
    let parts = tag.split_once('.');
    (parts.filter(|(_, column)| !column.is_empty())).unwrap_or((tag, ""))
}

/// The inverse of [`split_tag`].
pub(crate) fn tag(category: &str, column: &str) -> String {
    let dot = if column.is_empty() { "" } else { "." };
    [category, dot, column].concat()
}
