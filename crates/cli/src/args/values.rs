//! Parsers for the values of flags.

pub(super) use deltapack_convert::options::parse::{cell_size, name, size, tolerance};

pub(super) fn point(text: &str) -> Result<[i32; 2], &'static str> {
    text.split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]))
        .ok_or("expected two integers, such as 234,326")
}
