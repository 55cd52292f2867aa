//! What `zlib` has from `core` keeps its released paths. This only has to compile.
//!
//! cargo-semver-checks does not follow a re-export into another crate. It checks these items in
//! `core`, so it is enough that they are the very same.

#![allow(unused_imports)]
#![deny(ambiguous_glob_imports)]

mod ours {
    pub(crate) use zlib::{Budget, Error, ErrorKind, Place, Result, message, parallel, text};
}

mod both {
    pub(crate) use deltapack_core::*;

    pub(crate) use super::ours::*;
}

// A name from two globs is ambiguous unless both mean one item.
use both::{Budget, Error, ErrorKind, Place, Result, message, parallel, text};
