//! A column in one of the types that tables have.

use std::str::FromStr;

use binarycif::{Array, Category, Column, ItemType, Mask, Strings, Values};
use deltapack_core::memory::collect;
use deltapack_core::message::excerpt;

use crate::error::{Error, ErrorKind, Result};
use crate::wording::Advice;

/// The type of a table's column. It is parsed from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// Whole numbers of 32 bits.
    Int32,
    /// Whole numbers of 64 bits.
    Int64,
    /// Single precision.
    Float32,
    /// Double precision.
    Float64,
    /// Text.
    Strings,
}

impl FromStr for Type {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match name {
            "int32" => Self::Int32,
            "int64" => Self::Int64,
            "float32" => Self::Float32,
            "float64" => Self::Float64,
            "strings" => Self::Strings,
            _ => {
                let known = "str, int32, int64, float32 or float64";
                return Err(Error::usage(format!("a column is {known}, not `{name}`")));
            }
        })
    }
}

/// The values of a column of that [`Type`].
#[derive(Debug)]
#[allow(missing_docs)]
pub enum TypedValues {
    Int32(Vec<i32>),
    Int64(Vec<i64>),
    Float32(Vec<f32>),
    Float64(Vec<f64>),
    Strings(Strings),
}

/// A decoded column. Under a masked string lies the empty one.
#[derive(Debug)]
pub struct Typed {
    /// One for each row.
    pub values: TypedValues,
    /// Without one, every value is present.
    pub mask: Option<Vec<Mask>>,
}

impl Typed {
    /// In the type of its item, as from [`values`](super::values).
    pub fn of_item(category: &Category<'_>, column: &Column<'_>) -> Result<Self> {
        by_item(category, column).map(Self::new)
    }

    fn new(Array { values, mask, .. }: Array) -> Self {
        let values = match values {
            Values::Int32(values) => TypedValues::Int32(values),
            Values::Float64(values) => TypedValues::Float64(values),
            Values::Strings(strings) => TypedValues::Strings(strings),
            _ => unreachable!("an item has one of three types"),
        };
        Self { values, mask }
    }

    /// As from [`Column::decode_as`], but a cell that does not fit is an error.
    pub(super) fn strictly(column: &Column<'_>, item_type: ItemType) -> Result<Self> {
        let typed = Self::new(column.decode_as(item_type)?);
        let (TypedValues::Strings(strings), false) = (&typed.values, item_type == ItemType::Text)
        else {
            return Ok(typed);
        };
        let wanted = match item_type {
            ItemType::Float => "a plain number",
            _ => "a plain integer of 32 bits",
        };
        let error = misfit(strings, &typed.mask, |text| item_type.admits(text), wanted);
        Err(error.with_advice(Advice::of("types"), "gives the column another type"))
    }

    /// As from [`Column::to_f64`] and its kin.
    pub(super) fn converted(column: &Column<'_>, kind: Type) -> Result<Self> {
        let mask = column.mask()?;
        let values = match kind {
            Type::Int32 => TypedValues::Int32(column.to_i32()?),
            Type::Int64 => TypedValues::Int64(long_integers(column, &mask)?),
            Type::Float32 => TypedValues::Float32(column.to_f32()?),
            Type::Float64 => TypedValues::Float64(column.to_f64()?),
            Type::Strings => TypedValues::Strings(column.to_strings()?),
        };
        Ok(Self { values, mask })
    }
}

/// Decodes a column to its item's type.
pub(super) fn by_item(category: &Category<'_>, column: &Column<'_>) -> Result<Array> {
    let item_type = ItemType::of(&category.tag(column));
    let mut array = column.decode_as(item_type)?;
    // In a STAR table these are what RELION and starfile write among floats, and no names.
    let is_nan = |text: &str| matches!(text, "nan" | "-nan" | "NaN" | "inf" | "-inf" | "<NA>");
    if let (Values::Strings(strings), ItemType::Inferred) = (&array.values, item_type)
        && category.is_joined()
        && strings.table().any(is_nan)
    {
        let others = Strings::new(strings.table().filter(|it| !is_nan(it) && !it.is_empty()))?;
        let others = Column::new("", others)?.decode_as(item_type)?.values;
        if let (false, Ok(floats)) = (matches!(others, Values::Strings(_)), column.to_f64()) {
            array.values = floats.into();
        }
    }
    Ok(array)
}

/// Long ones are parsed from their digits, of which a double would lose some.
fn long_integers(column: &Column<'_>, mask: &Option<Vec<Mask>>) -> Result<Vec<i64>> {
    if let Ok(short) = column.to_i32() {
        return Ok(collect(short.into_iter().map(i64::from))?);
    }
    let strings = column.to_strings()?;
    let fits = |text: &str| text.parse::<i64>().is_ok();
    if present(&strings, mask).any(|(_, text)| !fits(text)) {
        return Err(misfit(&strings, mask, fits, "an integer of 64 bits"));
    }
    Ok(collect(strings.iter().map(|it| it.parse().unwrap_or(0)))?)
}

fn present<'s>(
    strings: &'s Strings,
    mask: &Option<Vec<Mask>>,
) -> impl Iterator<Item = (usize, &'s str)> {
    let is_present = move |row: usize| mask.as_ref().is_none_or(|it| it[row] == Mask::Present);
    (strings.iter().enumerate()).filter(move |&(row, _)| is_present(row))
}

fn misfit(
    strings: &Strings,
    mask: &Option<Vec<Mask>>,
    fits: impl Fn(&str) -> bool,
    wanted: &str,
) -> Error {
    let first = present(strings, mask).find(|(_, text)| !fits(text));
    let (row, text) = first.unwrap_or_default();
    let (row, text) = (row + 1, excerpt(text));
    let cause = format!("row {row} holds `{text}`, which is not {wanted}");
    Error::new(ErrorKind::Invalid, cause)
}
