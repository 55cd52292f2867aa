//! A value as it is to be written.

use std::borrow::Cow;

use crate::encoding::Algorithm;

#[derive(Clone)]
pub(super) enum Form<'a> {
    Text(Cow<'a, str>),
    Encoded(Algorithm, Vec<u8>),
}

#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) form: Form<'a>,
    /// The farthest that the form moves a number.
    pub(super) error: f64,
    /// The farthest that single precision had moved one before.
    pub(super) rounding: f64,
}

impl<'a> Choice<'a> {
    /// A form that moves no number.
    pub(super) fn of(form: Form<'a>) -> Self {
        Self {
            form,
            error: 0.0,
            rounding: 0.0,
        }
    }
}
