//! Which numbers of a record are its position, where none is named x, y or z.

use std::ops::Range;

use crate::Type;
use crate::models::table::{AXES, find};

const POSITIONS: [&str; 10] = [
    "pos",
    "position",
    "positions",
    "xyz",
    "point",
    "points",
    "coord",
    "coords",
    "coordinates",
    "location",
];
const NOT_POSITIONS: [&str; 11] = [
    "color", "colors", "colour", "colours", "rgb", "rgba", "red", "green", "blue", "normal",
    "normals",
];

/// The columns of x, y and z: those of one field, or of several whole fields.
pub(super) fn columns(names: &[String], types: &[Option<Type>]) -> Option<[usize; 3]> {
    let is_one_of = |field: &Range<usize>, list: &[&str]| {
        let name = split(&names[field.start]).0;
        list.iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    let mut fields = fields(names);
    fields.retain(|field| !is_one_of(field, &NOT_POSITIONS) && types[field.start].is_some());

    let named = fields
        .iter()
        .find(|it| it.len() >= 3 && is_one_of(it, &POSITIONS));
    // Records start with the position, as plain rows do, if whole fields or a single one make it up.
    let leading = || {
        let is_whole = fields
            .iter()
            .any(|it| it.end == 3 || it.start == 0 && it.end > 3);
        (is_whole && types[0] == types[1] && types[1] == types[2]).then_some(0..3)
    };
    let only_triple = || {
        let mut triples = fields.iter().filter(|it| it.len() == 3);
        triples.next().filter(|_| triples.next().is_none()).cloned()
    };
    let field = named.cloned().or_else(leading).or_else(only_triple)?;

    let members: Vec<_> = names[field.clone()]
        .iter()
        .map(|it| split(it).1.to_owned())
        .collect();
    let offsets = match AXES.map(|axis| find(&members, axis)) {
        [Some(x), Some(y), Some(z)] => [x, y, z],
        _ => [0, 1, 2],
    };
    Some(offsets.map(|offset| field.start + offset))
}

/// The columns of each array, each nested record and each single number.
fn fields(names: &[String]) -> Vec<Range<usize>> {
    let runs = names.chunk_by(|a, b| split(a).0 == split(b).0);
    let ranges = runs.scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    });
    ranges.collect()
}

/// The field and the member that a column such as `pos[0]` or `pos.x` stands for.
fn split(name: &str) -> (&str, &str) {
    name.rsplit_once(['[', '.']).unwrap_or((name, ""))
}
