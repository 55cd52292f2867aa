//! The `deltapack` binary.

fn main() {}
