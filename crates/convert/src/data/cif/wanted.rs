//! A column in the type that its reader asks for.

use std::str::FromStr;

use binarycif::{Category, Column, Values};

use crate::error::{Error, Result};

/// The type to decode a column to. It is parsed from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// That of its item, as from [`values`](super::values).
    Item,
    /// As from [`Column::to_f64`].
    Float64,
    /// As from [`Column::to_f32`].
    Float32,
    /// As from [`Column::to_i32`].
    Int32,
    /// As from [`Column::to_strings`].
    Strings,
}

impl Wanted {
    /// Decodes a column of `category`. Under a masked cell lies 0, NaN or the empty string.
    pub fn decode(self, category: &Category<'_>, column: &Column<'_>) -> Result<Values> {
        Ok(match self {
            Self::Item => super::values(category, column)?.values,
            Self::Float64 => column.to_f64()?.into(),
            Self::Float32 => column.to_f32()?.into(),
            Self::Int32 => column.to_i32()?.into(),
            Self::Strings => column.to_strings()?.into(),
        })
    }
}

impl FromStr for Wanted {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "item" => Self::Item,
            "float64" => Self::Float64,
            "float32" => Self::Float32,
            "int32" => Self::Int32,
            "strings" => Self::Strings,
            _ => return Err(Error::usage(format!("a column has no type `{name}`"))),
        })
    }
}
