//! Numbers as spreadsheets save them, and the type that holds a column of them.

use crate::Type;
use crate::models::digits::parse_float;

/// What stands between thousands and can mean nothing else: spaces, and the Swiss apostrophe.
const GAPS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
const MARKS: [char; 2] = ['.', ','];

#[derive(Clone, Copy)]
pub(super) enum Value {
    Bool(bool),
    Integer(i128),
    Float(f64),
}

impl Value {
    /// Its bits in a type that [`Span::ty`] chose.
    pub(super) fn bits(self, ty: Type) -> u64 {
        match (self, ty) {
            (Self::Float(value), Type::F64) => value.to_bits(),
            (Self::Float(value), _) => value as u64,
            (Self::Integer(value), Type::F64) => (value as f64).to_bits(),
            (Self::Integer(value), _) => value as u64 & ty.mask(),
            (Self::Bool(value), _) => Self::Integer(value.into()).bits(ty),
        }
    }
}

/// How a file uses the point and the comma.
#[derive(Clone, Copy, Default)]
pub(super) struct Notation {
    /// The decimal mark, if it is known.
    decimal: Option<char>,
    /// Whether the other mark has been seen between thousands.
    groups: bool,
}

/// What the points and commas of one cell say.
enum Marks {
    None,
    /// As in `1,234`, which is a little over one in Germany and over a thousand in England.
    Ambiguous(char),
    Clear {
        decimal: char,
        groups: bool,
    },
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-', '−']).unwrap_or(text)
}

/// Whether `digits` are thousands with `is_gap` between them.
fn is_grouped(digits: &str, is_gap: impl Fn(char) -> bool) -> bool {
    let mut groups = digits.split(is_gap);
    let fits = |group: &str, least| {
        (least..=3).contains(&group.len()) && group.bytes().all(|it| it.is_ascii_digit())
    };
    groups
        .next()
        .is_some_and(|first| fits(first, 1) && !first.starts_with('0'))
        && groups.all(|group| fits(group, 3))
}

fn marks(text: &str) -> Marks {
    let mut marks = text.chars().filter(|c| MARKS.contains(c));
    match (marks.next(), marks.next_back()) {
        (None, _) => Marks::None,
        (Some(first), Some(_)) => Marks::Clear {
            decimal: other(first),
            groups: true,
        },
        (Some(mark), None) if is_grouped(unsigned(text), |c| c == mark) => Marks::Ambiguous(mark),
        (Some(decimal), None) => Marks::Clear {
            decimal,
            groups: false,
        },
    }
}

impl Notation {
    /// Takes what `cell` shows. The first clear number decides.
    pub(super) fn learn(&mut self, cell: &str) {
        if let Marks::Clear { decimal, groups } = marks(cell)
            && (self.decimal.is_some() || is_number(cell))
        {
            self.groups |= *self.decimal.get_or_insert(decimal) == decimal && groups;
        }
    }

    /// Where no cell has told, the delimiter does: semicolons are there because the comma is taken.
    pub(super) fn or_by_delimiter(self, delimiter: char) -> Self {
        let implied = match delimiter {
            ',' => Some('.'),
            ';' => Some(','),
            _ => None,
        };
        Self {
            decimal: self.decimal.or(implied),
            ..self
        }
    }

    /// The value of a cell, or what is wrong with it.
    pub(super) fn parse(self, cell: &str) -> Result<Value, &'static str> {
        if let Ok(integer) = cell.parse::<i64>() {
            return Ok(Value::Integer(integer.into()));
        } else if self.decimal == Some('.')
            && let Some(value) = plain(cell)
        {
            return Ok(value);
        }
        let decimal = match marks(cell) {
            Marks::None => '.',
            Marks::Clear { decimal, .. } => decimal,
            Marks::Ambiguous(mark) => match self.decimal {
                Some(decimal) if decimal == mark || self.groups => decimal,
                _ => {
                    return Err("may have decimals or a thousands separator; save the file \
                    with commas between cells, decimal points and no such separators");
                }
            },
        };
        let value = spelled(cell, decimal).ok_or("is not a number")?;
        if cell.contains(MARKS) && self.decimal != Some(decimal) {
            return Err("uses the point and the comma differently from an earlier number");
        }
        Ok(value)
    }
}

/// Whether `cell` is a number in some notation.
pub(super) fn is_number(cell: &str) -> bool {
    MARKS.into_iter().any(|decimal| {
        matches!(
            spelled(cell, decimal),
            Some(Value::Integer(_) | Value::Float(_))
        )
    })
}

/// A number with a decimal point and nothing between its thousands.
fn plain(text: &str) -> Option<Value> {
    match text.parse() {
        Ok(integer) => Some(Value::Integer(integer)),
        Err(_) => parse_float(text).map(Value::Float),
    }
}

fn spelled(cell: &str, decimal: char) -> Option<Value> {
    if let Ok(value) = cell.to_ascii_lowercase().parse() {
        return Some(Value::Bool(value));
    }
    let is_gap = |c| c == other(decimal) || GAPS.contains(&c);
    let digits = unsigned(cell);
    let (whole, rest) = digits.split_at(digits.find(decimal).unwrap_or(digits.len()));
    if whole.contains(is_gap) && !is_grouped(whole, is_gap) {
        return None;
    }
    let sign = if cell.starts_with(['-', '−']) {
        "-"
    } else {
        "+"
    };
    plain(
        &[
            sign,
            &whole.replace(is_gap, ""),
            &rest.replace(decimal, "."),
        ]
        .concat(),
    )
}

/// The values of a column, as far as its type goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    /// The least and the greatest integer, or 0.
    least: i128,
    greatest: i128,
    has_bool: bool,
    has_integer: bool,
    has_float: bool,
    /// Whether an integer has more digits than `f64` holds.
    is_long: bool,
    /// Whether a float is something else than a whole number from 0 to 255, and whether one is above 1.
    exceeds_bytes: bool,
    exceeds_one: bool,
}

impl Span {
    pub(super) fn of(value: Value) -> Self {
        let mut span = Self::default();
        match value {
            Value::Bool(_) => span.has_bool = true,
            Value::Float(value) => {
                span.has_float = true;
                span.exceeds_bytes = f64::from(value as u8) != value;
                span.exceeds_one = value > 1.0;
            }
            Value::Integer(value) => {
                (span.least, span.greatest, span.has_integer) = (value, value, true);
                span.is_long = value.unsigned_abs() > 1 << f64::MANTISSA_DIGITS
                    && value as f64 as i128 != value;
            }
        }
        span
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            has_bool: self.has_bool | other.has_bool,
            has_integer: self.has_integer | other.has_integer,
            has_float: self.has_float | other.has_float,
            is_long: self.is_long | other.is_long,
            exceeds_bytes: self.exceeds_bytes | other.exceeds_bytes,
            exceeds_one: self.exceeds_one | other.exceeds_one,
        }
    }

    /// For the channels of a colour, where `200.0` is the byte 200. They may also run from 0 to 1.
    pub(super) fn into_channels(self) -> Self {
        let has_float = self.has_float && (self.exceeds_bytes || !self.exceeds_one);
        let greatest = if has_float == self.has_float {
            self.greatest
        } else {
            self.greatest.max(u8::MAX.into())
        };
        Self {
            has_float,
            greatest,
            has_integer: self.has_integer || self.has_float,
            ..self
        }
    }

    /// The smallest type that holds every value exactly. Floats are `f64`, since digits do not say
    /// whether less will do.
    pub(super) fn ty(self) -> Option<Type> {
        use Type::{I8, I16, I32, I64, U8, U16, U32, U64};
        if self.has_float {
            return (!self.is_long).then_some(Type::F64);
        } else if self.has_bool && !self.has_integer {
            return Some(Type::Bool);
        }
        let holds =
            |ty: &Type| ty.range().contains(&self.least) && ty.range().contains(&self.greatest);
        [U8, I8, U16, I16, U32, I32, U64, I64]
            .into_iter()
            .find(holds)
    }
}
