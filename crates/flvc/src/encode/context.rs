//! What the errors of every step of the encoder say was being done.

pub(super) const CONTEXT: &str = "writing FLVC";
