//! A value as it is to be written.

use std::borrow::Cow;

use crate::encoding::Algorithm;

pub(super) enum Form<'a> {
    Text(Cow<'a, str>),
    Encoded(Algorithm, Vec<u8>),
}

pub(super) struct Choice<'a> {
    pub(super) form: Form<'a>,
    /// The farthest that a number moved.
    pub(super) error: f64,
}
