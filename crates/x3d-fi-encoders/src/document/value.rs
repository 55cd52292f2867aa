//! The value of an attribute, or a run of character data.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use deltapack_core::{Budget, memory};

use crate::field::{Scalar, parse, print, widen};
use crate::{Array, Result};

/// Text, or an array that stands for it. It prints as its text.
///
/// Which of the two a field arrives as is up to the file's writer. [`Value::floats`] and its
/// siblings give numbers either way.
///
/// `From` makes one of a string, of `f32`, `f64`, `i32` or `bool` values (alone, in a list, or in a
/// `Vec` of tuples), and of a list of strings, which becomes an `MFString`.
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
        ///
        /// A float becomes the number that it prints as: 0.1, not 0.10000000149.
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

    /// The strings of an `MFString`, without their quotes and escapes; `None` if it is not one.
    pub fn strings(&self) -> Option<Vec<String>> {
        let strings = parse::strings(self.as_str()?)?;
        Some(strings.into_iter().map(parse::unescape).collect())
    }

    /// The value as `scalar`s. An array of another type means what its text says.
    pub(crate) fn to_array(&self, scalar: Scalar) -> Option<Cow<'_, Array>> {
        match self {
            Self::Array(array) if scalar.describes(array) => Some(Cow::Borrowed(array)),
            Self::Array(Array::Float(values))
                if matches!(scalar, Scalar::Double | Scalar::Time) =>
            {
                let doubles = memory::collect(values.iter().copied().map(widen));
                Some(Cow::Owned(Array::Double(doubles.ok()?)))
            }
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

    /// Whether this is text with nothing but white space in it.
    pub(crate) fn is_blank(&self) -> bool {
        self.as_str()
            .is_some_and(|text| text.bytes().all(|byte| b" \t\n\r".contains(&byte)))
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

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

/// `From` for a `Vec`, an array and a slice of `$type`. `$make` is given the `Vec`.
macro_rules! from_lists {
    ($type:ty, $make:expr) => {
        impl From<Vec<$type>> for Value {
            fn from(values: Vec<$type>) -> Self {
                $make(values).into()
            }
        }

        impl<const N: usize> From<[$type; N]> for Value {
            fn from(values: [$type; N]) -> Self {
                Vec::from(values).into()
            }
        }

        impl From<&[$type]> for Value {
            fn from(values: &[$type]) -> Self {
                values.to_vec().into()
            }
        }
    };
}

macro_rules! from_scalars {
    ($type:ty, $make:expr) => {
        from_lists!($type, $make);

        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                vec![value].into()
            }
        }

        impl<const N: usize> From<Vec<[$type; N]>> for Value {
            fn from(tuples: Vec<[$type; N]>) -> Self {
                tuples.into_flattened().into()
            }
        }
    };
}

from_scalars!(bool, Array::Boolean);
from_scalars!(i32, Array::Int);
from_scalars!(f32, Array::Float);
from_scalars!(f64, Array::Double);
from_lists!(&str, print::strings);
from_lists!(String, print::strings);
