//! Giving a column's cells the type of their item.

use std::borrow::Cow;

use deltapack_core::memory::{collect, with_capacity};

use crate::cells::{Cells, Store};
use crate::data_type::DataType;
use crate::number::{
    Numeral, Speller, has_spare_digits, parse_decimal, parse_float, power_of_ten, scale_exactly,
};
use crate::{ItemType, Mask, Numbers, Result, Strings, spellings};

/// Values of another type than they had.
pub(crate) struct Retyped {
    pub(crate) store: Store,
    /// The [`spellings`] that `store` does not give back.
    pub(crate) spellings: String,
}

impl From<Store> for Retyped {
    fn from(store: Store) -> Self {
        let spellings = String::new();
        Self { store, spellings }
    }
}

/// What the new values are for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// The caller's array, where `-0.000` is -0.0.
    Read,
    /// A file, where it is 0, which FixedPoint can hold. Only its spelling keeps the sign.
    Write(Numbers),
}

impl Purpose {
    fn adapt(self, number: Number) -> Number {
        // Adding zero turns -0 into 0.
        let value = match self {
            Self::Read => number.value,
            Self::Write(_) => number.value + 0.0,
        };
        Number { value, ..number }
    }
}

/// Tidy `cells` as `item_type`, or as strings if one does not fit; `None` if they are that already.
pub(crate) fn retype(
    cells: &Cells,
    item_type: ItemType,
    purpose: Purpose,
) -> Result<Option<Retyped>> {
    use ItemType::*;
    if !cells.odd.is_empty() {
        return with_odd_rows(cells, item_type, purpose).map(Some);
    }
    let store = match (&cells.store, item_type) {
        (Store::Strings(_), Text) => return Ok(None),
        (Store::Strings(strings), _) => return parse(strings, cells, item_type, purpose),
        (Store::Integers(values, _), Float | Inferred) if cells.store.passes_int32() => {
            Store::Doubles(collect(values.iter().map(|&bits| f64::from(bits as u32)))?)
        }
        (Store::Integers(values, _), Float) => decimals(collect(values.iter().copied())?, 0),
        (_, Text) => Store::Strings(cells.to_strings()?),
        (_, Float | Inferred) => return Ok(None),
        (Store::Integers(..), Integer | Serial) if !cells.store.passes_int32() => return Ok(None),
        _ => {
            let strings = cells.to_strings()?;
            let parsed = parse(&strings, cells, item_type, purpose)?;
            return Ok(parsed.or(Some(Store::Strings(strings).into())));
        }
    };
    Ok(Some(store.into()))
}

/// The number that `text` is in an item of `item_type`, if it fits.
pub(crate) fn number(text: &str, item_type: ItemType) -> Option<f64> {
    Number::parse(text, item_type).map(|number| number.value)
}

/// One string of a column's table. The default stands under masked cells.
#[derive(Clone, Copy, Default)]
struct Number {
    value: f64,
    /// Its digits and places, if it is spelled as a plain decimal.
    decimal: Option<(i32, u8)>,
}

impl Number {
    #[inline]
    fn parse(text: &str, item_type: ItemType) -> Option<Self> {
        let decimal = parse_decimal(text);
        let value = match (item_type, decimal) {
            (ItemType::Text, _) => None,
            (_, Some((digits, 0))) => Some(digits.into()),
            (ItemType::Serial, _) => None,
            (ItemType::Integer, _) => text.parse::<i32>().ok().map(f64::from),
            (_, Some((digits, places))) => Some(f64::from(digits) / power_of_ten(places)),
            (ItemType::Float, None) => parse_float(text),
            (ItemType::Inferred, None) => Numeral::parse(text)?.unambiguous_value(),
        };
        value.map(|value| Self { value, decimal })
    }
}

/// What [`retype`] makes of `cells` as strings. Decimals get there without being spelled.
fn with_odd_rows(cells: &Cells, item_type: ItemType, purpose: Purpose) -> Result<Retyped> {
    if let (Store::Decimals { digits, places, .. }, ItemType::Float | ItemType::Inferred) =
        (&cells.store, item_type)
        && let Some(retyped) = odd_decimals(cells, digits, *places, item_type, purpose)?
    {
        return Ok(retyped);
    }
    let strings = Cells::without_odd(Cow::Borrowed(cells))?.into_owned();
    Ok(retype(&strings, item_type, purpose)?.unwrap_or_else(|| strings.store.into()))
}

/// The steps of [`parse`], for `cells` that are `digits` but for their odd rows. `None` unless it
/// is sure that they are floats, and that no row has more `places`.
fn odd_decimals(
    cells: &Cells,
    digits: &[i32],
    places: u8,
    item_type: ItemType,
    purpose: Purpose,
) -> Result<Option<Retyped>> {
    let mut odd = with_capacity(cells.odd.len())?;
    for (row, text) in cells.odd.iter() {
        let fits = |number: &Number| number.decimal.is_none_or(|(_, own)| own <= places);
        let Some(number) = Number::parse(text, item_type).filter(fits) else {
            return Ok(None);
        };
        odd.push((row, text, purpose.adapt(number)));
    }
    // Each row that is present, with its number and its text if it is odd.
    let present = || {
        let mut odd = odd.iter().peekable();
        let rows = (0..digits.len()).filter(|&row| cells.mask_at(row) == Mask::Present);
        rows.map(move |row| (row, odd.next_if(|&&(own, ..)| own == row)))
    };
    if places == 0 || present().all(|(_, odd)| odd.is_some()) {
        return Ok(None);
    }
    let (fixed, mut speller) = (Form::Places(places), Speller::default());
    let keeps_spelling = matches!(purpose, Purpose::Write(Numbers::Exact));
    let mut odd_if_fixed = odd.clone();
    odd_if_fixed.retain(|(_, text, number)| fixed.is_odd(number, text, &mut speller));
    let mut odd_if_shortest = present().filter(|&(row, odd)| match odd {
        Some((_, text, number)) => Form::Shortest.is_odd(number, text, &mut speller),
        None => has_spare_digits(digits[row], places),
    });
    let scaled = |number: &Number| scale_exactly(number.value, places);
    if keeps_spelling
        && odd.iter().all(|(.., number)| scaled(number).is_some())
        && odd_if_shortest.by_ref().take(odd_if_fixed.len()).count() == odd_if_fixed.len()
    {
        let mut digits = collect(digits.iter().copied())?;
        (odd.iter()).for_each(|(row, _, number)| digits[*row] = scaled(number).unwrap_or(0));
        let spellings = spellings::list(odd_if_fixed.iter().map(|&(row, text, _)| (row, text)))?;
        let store = decimals(digits, places);
        return Ok(Some(Retyped { store, spellings }));
    }
    if keeps_spelling {
        return Ok(None);
    }
    let factor = power_of_ten(places);
    let mut values = collect(digits.iter().map(|&digits| f64::from(digits) / factor))?;
    (odd.iter()).for_each(|&(row, _, number)| values[row] = number.value);
    Ok(Some(Store::Doubles(values).into()))
}

/// `strings`, which spell `cells`, as numbers; `None` if one does not fit `item_type`.
fn parse(
    strings: &Strings,
    cells: &Cells,
    item_type: ItemType,
    purpose: Purpose,
) -> Result<Option<Retyped>> {
    let Some(mut table) = parse_table(strings, cells, item_type)? else {
        return Ok(None);
    };
    (table.iter_mut()).for_each(|number| *number = purpose.adapt(*number));
    let numbers = match purpose {
        Purpose::Read => Numbers::Value,
        Purpose::Write(numbers) => numbers,
    };
    let is_integer = |text: &str| text.is_empty() || text.parse::<i32>().is_ok();
    let form = match (item_type, numbers) {
        (ItemType::Float, Numbers::Value) => Form::Shortest,
        (ItemType::Float, _) => float_form(strings, &table)?,
        _ if strings.table().all(is_integer) => Form::Integers,
        (_, Numbers::Value) => Form::Shortest,
        _ => float_form(strings, &table)?,
    };
    let spellings = match numbers {
        Numbers::Value => String::new(),
        Numbers::Exact => {
            let is_odd = form.odd_strings(strings, &table)?;
            let rows = strings.indices.iter().enumerate();
            let odd = rows.filter(|&(_, &index)| is_odd[index as usize]);
            spellings::list(odd.map(|(row, &index)| (row, strings.table.get(index))))?
        }
    };
    let store = form.store(strings, &table)?;
    Ok(Some(Retyped { store, spellings }))
}

fn parse_table(
    strings: &Strings,
    cells: &Cells,
    item_type: ItemType,
) -> Result<Option<Vec<Number>>> {
    let mut table = Vec::new();
    for (index, text) in strings.table().enumerate() {
        // The empty string is no number, but it is also what lies under masked cells.
        let is_shown = |(row, &shown): (usize, &u32)| {
            shown as usize == index && cells.mask_at(row) == Mask::Present
        };
        let number = match Number::parse(text, item_type) {
            Some(number) => number,
            None if text.is_empty() && !strings.indices.iter().enumerate().any(is_shown) => {
                Number::default()
            }
            None => return Ok(None),
        };
        // Most columns of strings end at their first one, and need no room.
        if index == 0 {
            table = with_capacity(strings.table.len())?;
        }
        table.push(number);
    }
    Ok(Some(table))
}

/// How numbers are stored, which is also how they come back as text.
#[derive(Clone, Copy)]
enum Form {
    Integers,
    /// With this many decimal places each.
    Places(u8),
    /// As floats, with the fewest digits.
    Shortest,
}

/// The form for floats in which the fewest rows need their spelling listed.
fn float_form(strings: &Strings, table: &[Number]) -> Result<Form> {
    let decimals = table.iter().filter_map(|number| number.decimal);
    let places = decimals.map(|(_, places)| places).max().unwrap_or(0);
    let fits = |number: &Number| scale_exactly(number.value, places).is_some();
    let odd_rows = |form: Form| -> Result<usize> {
        let is_odd = form.odd_strings(strings, table)?;
        Ok(strings
            .indices
            .iter()
            .filter(|&&index| is_odd[index as usize])
            .count())
    };
    let fixed = Form::Places(places);
    let is_better = table.iter().all(fits) && odd_rows(fixed)? <= odd_rows(Form::Shortest)?;
    Ok(if is_better { fixed } else { Form::Shortest })
}

impl Form {
    /// Whether the `number` that is spelled as `text` comes back spelled otherwise.
    fn is_odd(self, number: &Number, text: &str, speller: &mut Speller) -> bool {
        match (self, number.decimal) {
            (Self::Integers, Some(_)) => false,
            (Self::Places(wanted), Some((_, places))) => places != wanted,
            (Self::Shortest, Some((digits, places))) => has_spare_digits(digits, places),
            (_, None) if text.is_empty() => false,
            (Self::Shortest, None) => speller.float(number.value) != text,
            (_, None) => true,
        }
    }

    /// [`is_odd`](Self::is_odd) for each string of the table.
    fn odd_strings(self, strings: &Strings, table: &[Number]) -> Result<Vec<bool>> {
        let mut speller = Speller::default();
        let is_odd = |(number, text)| self.is_odd(number, text, &mut speller);
        Ok(collect(table.iter().zip(strings.table()).map(is_odd))?)
    }

    fn store(self, strings: &Strings, table: &[Number]) -> Result<Store> {
        let values = (strings.indices.iter()).map(|&index| table[index as usize].value);
        Ok(match self {
            Self::Integers => {
                Store::Integers(collect(values.map(|value| value as i32))?, DataType::Int32)
            }
            Self::Places(places) => {
                let digits = values.map(|value| scale_exactly(value, places).unwrap_or(0));
                decimals(collect(digits)?, places)
            }
            Self::Shortest => Store::Doubles(collect(values)?),
        })
    }
}

fn decimals(digits: Vec<i32>, places: u8) -> Store {
    let float_type = DataType::Float64;
    Store::Decimals {
        digits,
        places,
        float_type,
    }
}
