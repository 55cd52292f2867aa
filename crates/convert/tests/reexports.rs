//! What this crate and the formats have from other crates keeps its released paths. This only has
//! to compile.
//!
//! cargo-semver-checks does not follow a re-export into another crate. It checks each of these types
//! where it is defined, so it is enough that both paths mean the very same.

use std::convert::identity;

use deltapack_convert::options;

const _: fn(deltapack_core::Place) -> binarycif::Place = identity;
const _: fn(deltapack_core::Place) -> deltapack_convert::Place = identity;
const _: fn(deltapack_core::Place) -> flvc::Place = identity;
const _: fn(deltapack_core::Place) -> x3d_fi_encoders::Place = identity;

const _: fn(binarycif::Numbers) -> options::Numbers = identity;
const _: fn(flvc::BinvoxOrder) -> options::BinvoxOrder = identity;
const _: fn(flvc::Bounds) -> options::Bounds = identity;
const _: fn(flvc::Hidden) -> options::Hidden = identity;
const _: fn(flvc::PlyEncoding) -> options::PlyEncoding = identity;
const _: fn(x3d_fi_encoders::Dialect) -> options::Dialect = identity;
