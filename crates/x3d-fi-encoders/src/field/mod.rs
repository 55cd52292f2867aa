//! X3D's field types, and their values as text.

pub(crate) mod nodes;
pub(crate) mod parse;
mod precision;
pub(crate) mod print;
mod short;
mod types;
mod widen;
mod words;

pub(crate) use precision::Rounding;
pub use types::FieldType;
pub(crate) use types::Scalar;
pub(crate) use widen::widen;
