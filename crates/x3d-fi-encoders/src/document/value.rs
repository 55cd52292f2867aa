//! The value of an attribute, or a run of character data.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use deltapack_core::Budget;

use crate::field::{Scalar, parse, print};
use crate::{Array, Result};

/// Text, or an array that stands for it. It prints as its text.
///
/// Which of the two a field arrives as is up to the file's writer. [`Value::floats`] and its
/// siblings give numbers either way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Characters, with no escapes or references left in them.
    Text(Arc<str>),
    /// Typed values.
    Array(Array),
}

macro_rules! typed_accessor {
    ($(#[$doc:meta])* $name:ident, $type:ty, $scalar:ident, $variant:ident) => {
        $(#[$doc])*
        pub fn $name(&self) -> Option<Cow<'_, [$type]>> {
            match self.to_array(Scalar::$scalar)? {
                Cow::Borrowed(Array::$variant(values)) => Some(values.into()),
                Cow::Owned(Array::$variant(values)) => Some(values.into()),
                _ => None,
            }
        }
    };
}

impl Value {
    /// The text, unless this is an array.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Array(_) => None,
        }
    }

    typed_accessor! {
        /// The value as floats, borrowed if it is an array of them; `None` if it is not numbers.
        floats, f32, Float, Float
    }

    typed_accessor! {
        /// The value as doubles, like [`Value::floats`].
        doubles, f64, Double, Double
    }

    typed_accessor! {
        /// The value as integers, like [`Value::floats`]. Pixels are their bit patterns.
        ints, i32, Image, Int
    }

    typed_accessor! {
        /// The value as truth values, like [`Value::floats`].
        bools, bool, Bool, Boolean
    }

    /// The value as `scalar`s. An array of another type means what its text says.
    pub(crate) fn to_array(&self, scalar: Scalar) -> Option<Cow<'_, Array>> {
        match self {
            Self::Array(array) if scalar.describes(array) => Some(Cow::Borrowed(array)),
            _ => {
                let parsed = parse::scalars(&self.to_text().ok()?, scalar, &Budget::unlimited());
                parsed.ok()?.map(Cow::Owned)
            }
        }
    }

    pub(crate) fn to_text(&self) -> Result<Cow<'_, str>> {
        Ok(match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Array(array) => Cow::Owned(print::to_string(array, None)?),
        })
    }

    /// The empty text. It allocates nothing.
    pub(crate) fn empty() -> Self {
        Self::Text(Arc::default())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text().map_err(|_| fmt::Error)?)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Self {
        Self::Array(array)
    }
}
