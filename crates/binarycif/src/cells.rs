//! A decoded column inside the crate, where decimals keep their digits.

use std::borrow::Cow;
use std::ops::Range;

use deltapack_core::Budget;
use deltapack_core::memory::{collect, with_capacity};

use crate::data_type::DataType;
use crate::interner::Interner;
use crate::mask::{fill_masked, hides_all};
use crate::number::{Speller, power_of_ten};
use crate::odd::Odd;
use crate::wide::widely;
use crate::{Array, Mask, Result, Strings, Values};

/// The values of a column, or of a step in its chain.
#[derive(Clone, Debug)]
pub(crate) enum Store {
    /// Integers of the given type, widened; Uint32 keeps its bits.
    Integers(Vec<i32>, DataType),
    /// `digits / 10^places`, spelled with every place, and decoded to the given float type.
    Decimals {
        digits: Vec<i32>,
        places: u8,
        float_type: DataType,
    },
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
    Strings(Strings),
}

impl Store {
    pub(crate) fn new(values: Values) -> Result<Self> {
        fn widen<T: Into<i32>>(values: Vec<T>, data_type: DataType) -> Result<Store> {
            let wide = collect(values.into_iter().map(T::into))?;
            Ok(Store::Integers(wide, data_type))
        }
        Ok(match values {
            Values::Int8(values) => widen(values, DataType::Int8)?,
            Values::Int16(values) => widen(values, DataType::Int16)?,
            Values::Uint8(values) => widen(values, DataType::Uint8)?,
            Values::Uint16(values) => widen(values, DataType::Uint16)?,
            Values::Int32(values) => Self::Integers(values, DataType::Int32),
            Values::Uint32(values) => Self::Integers(bytemuck::cast_vec(values), DataType::Uint32),
            Values::Float32(values) => Self::Singles(values),
            Values::Float64(values) => Self::Doubles(values),
            Values::Strings(strings) => Self::Strings(strings),
        })
    }

    /// Numbers as text spells them, each with `places` decimal places.
    pub(crate) fn of_digits(digits: Vec<i32>, places: u8) -> Self {
        match places {
            0 => Self::Integers(digits, DataType::Int32),
            _ => Self::Decimals {
                digits,
                places,
                float_type: DataType::Float64,
            },
        }
    }

    pub(crate) fn into_values(self) -> Result<Values> {
        Ok(match self {
            Self::Integers(values, data_type) => match data_type {
                DataType::Int8 => collect(values.iter().map(|&value| value as i8))?.into(),
                DataType::Int16 => collect(values.iter().map(|&value| value as i16))?.into(),
                DataType::Uint8 => collect(values.iter().map(|&value| value as u8))?.into(),
                DataType::Uint16 => collect(values.iter().map(|&value| value as u16))?.into(),
                DataType::Uint32 => Values::Uint32(bytemuck::cast_vec(values)),
                _ => values.into(),
            },
            Self::Decimals {
                digits,
                places: 0,
                float_type,
            } => {
                Self::floats(digits.iter().map(|&whole| whole.into()), float_type)?.into_values()?
            }
            Self::Decimals {
                digits,
                places,
                float_type,
            } => {
                let factor = power_of_ten(places);
                Self::floats(
                    digits.iter().map(|&digits| f64::from(digits) / factor),
                    float_type,
                )?
                .into_values()?
            }
            Self::Singles(values) => values.into(),
            Self::Doubles(values) => values.into(),
            Self::Strings(strings) => strings.into(),
        })
    }

    /// Arithmetic is done in doubles and narrowed last, so that it equals parsing the decimal.
    #[inline]
    pub(crate) fn floats(
        values: impl ExactSizeIterator<Item = f64>,
        float_type: DataType,
    ) -> Result<Self> {
        Ok(match float_type {
            DataType::Float32 => Self::Singles(collect(values.map(|value| value as f32))?),
            _ => Self::Doubles(widely(|| collect(values))?),
        })
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(values, _) | Self::Decimals { digits: values, .. } => values.len(),
            Self::Singles(values) => values.len(),
            Self::Doubles(values) => values.len(),
            Self::Strings(strings) => strings.len(),
        }
    }

    /// The digits and the decimal places, if these are spelled by [`Speller::decimal`].
    pub(crate) fn as_digits(&self) -> Option<(&[i32], u8)> {
        match self {
            Self::Integers(values, data_type) if *data_type != DataType::Uint32 => {
                Some((values, 0))
            }
            Self::Decimals { digits, places, .. } => Some((digits, *places)),
            _ => None,
        }
    }

    /// Whether these are Uint32 with a value from 2^31.
    pub(crate) fn passes_int32(&self) -> bool {
        matches!(self, Self::Integers(values, DataType::Uint32) if values.iter().any(|&bits| bits < 0))
    }

    /// The bytes held on the heap.
    fn footprint(&self) -> usize {
        match self {
            Self::Doubles(values) => 8 * values.len(),
            Self::Strings(Strings { table, indices }) => {
                4 * (indices.len() + table.len()) + table.text.len()
            }
            other => 4 * other.len(),
        }
    }

    /// A row as text, without quotes.
    #[inline]
    pub(crate) fn spell<'s>(&'s self, row: usize, speller: &'s mut Speller) -> &'s str {
        match self {
            Self::Integers(values, data_type) => speller.integer(data_type.widen(values[row])),
            Self::Decimals { digits, places, .. } => speller.decimal(digits[row], *places),
            Self::Singles(values) => speller.float(values[row]),
            Self::Doubles(values) => speller.float(values[row]),
            Self::Strings(strings) => strings.table.get(strings.indices[row]),
        }
    }

    /// The number that a row spells; NaN for a string.
    #[inline]
    pub(crate) fn number(&self, row: usize, speller: &mut Speller) -> f64 {
        match self {
            Self::Integers(values, data_type) => data_type.widen(values[row]) as f64,
            Self::Decimals { digits, places, .. } => f64::from(digits[row]) / power_of_ten(*places),
            Self::Singles(values) => speller.widen(values[row]),
            Self::Doubles(values) => values[row],
            Self::Strings(_) => f64::NAN,
        }
    }
}

/// A column's values with their mask.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    pub(crate) store: Store,
    /// INVARIANT: as long as `store`.
    pub(crate) mask: Option<Vec<Mask>>,
    /// Rows of numbers that are present, and for which only their spelling counts, not `store`.
    pub(crate) odd: Odd,
}

impl Cells {
    #[inline]
    pub(crate) fn new(store: Store, mask: Option<Vec<Mask>>) -> Self {
        let odd = Odd::default();
        Self { store, mask, odd }
    }

    pub(crate) fn with_odd(self, odd: Odd) -> Self {
        Self { odd, ..self }
    }

    /// The same rows, as strings if any is odd.
    pub(crate) fn without_odd(cells: Cow<'_, Self>) -> Result<Cow<'_, Self>> {
        if cells.odd.is_empty() {
            return Ok(cells);
        }
        let store = Store::Strings(cells.to_strings()?);
        Ok(Cow::Owned(Self::new(store, cells.mask.clone())))
    }

    /// The bytes held on the heap.
    pub(crate) fn footprint(&self) -> usize {
        self.store.footprint() + self.mask.as_ref().map_or(0, Vec::len) + self.odd.footprint()
    }

    #[inline]
    pub(crate) fn mask_at(&self, row: usize) -> Mask {
        self.mask.as_ref().map_or(Mask::Present, |mask| mask[row])
    }

    #[inline]
    pub(crate) fn is_present(&self, row: usize) -> bool {
        self.mask_at(row) == Mask::Present
    }

    /// A row that is present as text, without quotes.
    pub(crate) fn spell<'s>(&'s self, row: usize, speller: &'s mut Speller) -> &'s str {
        (self.odd.get(row)).unwrap_or_else(|| self.store.spell(row, speller))
    }

    pub(crate) fn into_array(self) -> Result<Array> {
        let Self { store, mask, .. } = Self::without_odd(Cow::Owned(self))?.into_owned();
        let values = store.into_values()?;
        Ok(Array { values, mask })
    }

    /// Whether there are rows, and none has a value.
    pub(crate) fn is_wholly_masked(&self) -> bool {
        self.mask.as_deref().is_some_and(hides_all)
    }

    /// Whether `rows`, of which there is one at least, are surely all spelled alike.
    pub(crate) fn is_constant(&self, rows: Range<usize>) -> bool {
        fn are_alike<T: Copy + PartialEq>(values: &[T]) -> bool {
            // Without an early exit, this is vectorized.
            let first = values[0];
            values[values.len() - 1] == first
                && values.iter().fold(true, |all, &it| all & (it == first))
        }
        let words: &[u32] = match &self.store {
            Store::Integers(digits, _) | Store::Decimals { digits, .. } => {
                bytemuck::cast_slice(digits)
            }
            Store::Strings(strings) => &strings.indices,
            Store::Singles(_) | Store::Doubles(_) => return false,
        };
        are_alike(&words[rows.clone()])
            && (self.mask.as_ref()).is_none_or(|mask| are_alike(&mask[rows.clone()]))
            && (self.odd.since(rows.start).next()).is_none_or(|(row, _)| row >= rows.end)
    }

    /// Each row as text. Masked ones are empty.
    pub(crate) fn to_strings(&self) -> Result<Strings> {
        self.respell(&mut self.odd.iter())
    }

    /// Like [`to_strings`](Self::to_strings), with other odd rows, which ascend.
    pub(crate) fn respell(
        &self,
        respelled: &mut dyn Iterator<Item = (usize, &str)>,
    ) -> Result<Strings> {
        let budget = Budget::unlimited();
        let (mut interner, mut speller) = (Interner::new(&budget), Speller::default());
        let mut indices = with_capacity(self.store.len())?;
        let digits = match &self.store {
            Store::Integers(digits, _) | Store::Decimals { digits, .. } => &digits[..],
            _ => &[],
        };
        let mut respelled = respelled.peekable();
        while indices.len() < self.store.len() {
            let row = indices.len();
            if let Some((_, text)) = respelled.next_if(|&(next, _)| next == row) {
                indices.push(interner.intern(text)?);
                continue;
            }
            let mask = self.mask_at(row);
            let index = interner.intern(match mask {
                Mask::Present => self.store.spell(row, &mut speller),
                _ => "",
            })?;
            // Names that look like numbers come in long runs, which are spelled once.
            let end = respelled
                .peek()
                .map_or(digits.len(), |&(next, _)| next.min(digits.len()));
            let repeats = (row + 1..end)
                .take_while(|&next| digits[next] == digits[row] && self.mask_at(next) == mask);
            indices.resize(row + 1 + repeats.count(), index);
        }
        let table = interner.finish();
        Ok(Strings { table, indices })
    }

    /// The given rows, in that order. They must exist.
    pub(crate) fn take(&self, rows: &[usize]) -> Result<Self> {
        fn take<T: Copy>(values: &[T], rows: &[usize]) -> Result<Vec<T>> {
            Ok(collect(rows.iter().map(|&row| values[row]))?)
        }
        let store = match &self.store {
            Store::Integers(values, data_type) => Store::Integers(take(values, rows)?, *data_type),
            &Store::Decimals {
                ref digits,
                places,
                float_type,
            } => Store::Decimals {
                digits: take(digits, rows)?,
                places,
                float_type,
            },
            Store::Singles(values) => Store::Singles(take(values, rows)?),
            Store::Doubles(values) => Store::Doubles(take(values, rows)?),
            Store::Strings(Strings { table, indices }) => Store::Strings(Strings {
                table: table.clone(),
                indices: take(indices, rows)?,
            }),
        };
        let mask = self.mask.as_deref().map(|mask| take(mask, rows));
        let mut odd = Odd::default();
        for (new, &old) in rows.iter().enumerate().filter(|_| !self.odd.is_empty()) {
            if let Some(spelling) = self.odd.get(old) {
                odd.push(new, spelling)?;
            }
        }
        Ok(Self::new(store, mask.transpose()?).with_odd(odd))
    }

    /// Puts 0 or `""` under masked cells, as some readers look there; drops a mask that hides
    /// nothing, and strings that are unused or repeated.
    pub(crate) fn tidy(mut self) -> Result<Self> {
        let hides = |mask: &Vec<Mask>| mask.iter().any(|&cell| cell != Mask::Present);
        self.mask = self.mask.filter(hides);
        let mask = self.mask.as_deref().unwrap_or_default();
        match &mut self.store {
            Store::Integers(values, _) | Store::Decimals { digits: values, .. } => {
                fill_masked(values, mask, 0);
            }
            Store::Singles(values) => fill_masked(values, mask, 0.0),
            Store::Doubles(values) => fill_masked(values, mask, 0.0),
            Store::Strings(strings) => strings.compact(mask)?,
        }
        Ok(self)
    }
}
