//! The lines of pasted hex, and their pieces.

/// A line that is not blank, with its number.
pub(super) type Line<'a> = (&'a str, usize);

/// The pieces between separators, each with its offset.
pub(super) fn tokens(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = line.split(|c: char| c.is_whitespace() || ":,;-\\\"'{}[]".contains(c));
    let pieces = pieces.filter(|piece| !piece.is_empty());
    pieces.map(|piece| (piece.as_ptr().addr() - line.as_ptr().addr(), piece))
}
