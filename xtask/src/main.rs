//! Verification, snapshots and benchmarks.

fn main() {}
