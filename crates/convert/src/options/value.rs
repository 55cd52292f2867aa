//! The values of options, and their types.

use std::fmt;
use std::num::NonZeroU16;

use super::cif::Decimals;
use super::parse;
use super::voxel::Region;
use crate::error::Error;
use crate::format::FileType;

/// What a front end gives for an option. Text does for any type, as on the command line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Switch(bool),
    /// A whole number.
    Whole(u64),
    /// Any number.
    Number(f64),
    /// For a list, this is its items with commas between them.
    Text(String),
    /// Items, which may hold commas.
    List(Vec<Value>),
    /// A name with its value, as an item of a list. In text, `=` stands between them.
    Pair(String, Box<Value>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(on) => on.fmt(f),
            Self::Whole(number) => number.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Pair(name, value) => write!(f, "{name}={value}"),
            Self::List(items) => (items.iter().enumerate())
                .try_for_each(|(at, item)| write!(f, "{}{item}", if at > 0 { "," } else { "" })),
        }
    }
}

/// The type of an option, as far as a front end needs to know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// On or off.
    Switch,
    /// A whole number.
    Whole,
    /// Any number.
    Number,
    /// Bytes: a whole number, or text such as `512M`.
    Size,
    /// The name of a file type, such as `bcif.gz`.
    FileType,
    /// One of these words.
    Word(&'static [&'static str]),
    /// One name or a list of them.
    Names,
    /// `pdb`, or names that each have a whole number.
    Decimals,
    /// Three numbers: x, y and z.
    Point,
    /// Two points of whole numbers: the first cell of a box, and the end, which is left out. In
    /// text, `:` stands between them.
    Region,
}

/// A value, or what was expected in its place.
pub(super) type Parsed<T> = Result<T, String>;

/// A kind, with the way from a value to the field that holds it.
pub(super) struct Type<T> {
    pub(super) kind: Kind,
    pub(super) parse: fn(&Value) -> Parsed<T>,
}

pub(super) const SWITCH: Type<bool> = Type {
    kind: Kind::Switch,
    parse: |value| Ok(position(value, &["true", "false"])? == 0),
};

pub(super) const COUNT: Type<u64> = Type {
    kind: Kind::Whole,
    parse: |value| whole(value, u64::MAX, "expected a whole number"),
};

pub(super) const DEPTH: Type<usize> = Type {
    kind: Kind::Whole,
    parse: |value| Ok((COUNT.parse)(value)?.try_into().unwrap_or(usize::MAX)),
};

pub(super) const LEVEL: Type<u8> = Type {
    kind: Kind::Whole,
    parse: |value| whole(value, 9, "expected a whole number from 0 to 9"),
};

pub(super) const THREADS: Type<NonZeroU16> = Type {
    kind: Kind::Whole,
    parse: |value| {
        let expected = "expected a whole number from 1 to 65535";
        NonZeroU16::new(whole(value, u64::MAX, expected)?).ok_or_else(|| expected.into())
    },
};

pub(super) const TOLERANCE: Type<f64> = Type {
    kind: Kind::Number,
    parse: |value| Ok(parse::tolerance(&value.to_string())?),
};

pub(super) const CELL_SIZE: Type<f64> = Type {
    kind: Kind::Number,
    parse: |value| Ok(parse::cell_size(&value.to_string())?),
};

pub(super) const POINT: Type<[f64; 3]> = Type {
    kind: Kind::Point,
    parse: |value| Ok(parse::point(&value.to_string())?),
};

pub(super) const REGION: Type<Region> = Type {
    kind: Kind::Region,
    parse: |value| {
        Ok(parse::region(&match value {
            Value::List(ends) if ends.len() == 2 => format!("{}:{}", ends[0], ends[1]),
            other => other.to_string(),
        })?)
    },
};

pub(super) const SIZE: Type<u64> = Type {
    kind: Kind::Size,
    parse: |value| Ok(parse::size(&value.to_string())?),
};

pub(super) const FILE_TYPE: Type<FileType> = Type {
    kind: Kind::FileType,
    parse: |value| (value.to_string().parse()).map_err(|error: Error| error.to_string()),
};

pub(super) const NAMES: Type<Vec<String>> = Type {
    kind: Kind::Names,
    parse: |value| {
        let names: Result<_, _> = match value {
            Value::List(items) => items
                .iter()
                .map(|it| parse::name(&it.to_string()))
                .collect(),
            other => other.to_string().split(',').map(parse::name).collect(),
        };
        Ok(names?)
    },
};

/// For a list of what to keep. It would be a surprise to get everything for an empty one.
pub(super) const SOME_NAMES: Type<Vec<String>> = Type {
    kind: Kind::Names,
    parse: |value| match (NAMES.parse)(value)? {
        names if names.is_empty() => Err("expected at least one name".into()),
        names => Ok(names),
    },
};

pub(super) const DECIMALS: Type<Decimals> = Type {
    kind: Kind::Decimals,
    parse: |value| {
        let item = |text: &str| Value::Text(text.into());
        let items = match value {
            Value::List(items) => items.clone(),
            other => other.to_string().split(',').map(item).collect(),
        };
        items.iter().try_fold(Decimals::default(), add_decimals)
    },
};

fn add_decimals(decimals: Decimals, item: &Value) -> Parsed<Decimals> {
    const EXPECTED: &str = "expected pdb, or items with 0 to 9 places, such as atom_site.Cartn_x=2";
    let text = item.to_string();
    let (tag, places) = match (item, text.rsplit_once('=')) {
        (Value::Pair(tag, places), _) => (&**tag, places.to_string()),
        (_, Some((tag, places))) => (tag, places.to_owned()),
        _ if text.trim().eq_ignore_ascii_case("pdb") => return Ok(decimals.with_pdb()),
        _ => return Err(EXPECTED.into()),
    };
    let places = Value::Text(places.trim().into());
    let places = whole(&places, Decimals::MAX_PLACES.into(), EXPECTED)?;
    Ok(decimals.with_item(parse::name(tag).or(Err(EXPECTED))?, places))
}

/// The type of a choice among `"word" => value`.
macro_rules! words {
    ($($word:literal => $value:expr),+) => {
        $crate::options::value::Type {
            kind: $crate::options::value::Kind::Word(&[$($word),+]),
            parse: |value| Ok([$($value),+][$crate::options::value::position(value, &[$($word),+])?]),
        }
    };
}
pub(super) use words;

pub(super) fn position(value: &Value, words: &[&str]) -> Parsed<usize> {
    let text = value.to_string();
    let found = words.iter().position(|word| is_spelled(word, &text));
    found.ok_or_else(|| format!("expected {}", words.join(" or ")))
}

fn whole<T: TryFrom<u64>>(value: &Value, most: u64, expected: &str) -> Parsed<T> {
    let number = value.to_string().parse().ok().filter(|&it| it <= most);
    (number.and_then(|it| T::try_from(it).ok())).ok_or_else(|| expected.into())
}

/// The other spelling of an option's name or of a word, which is taken as well.
pub fn american(british: &str) -> Option<&'static str> {
    match british {
        "reduce-colours" => Some("reduce-colors"),
        "centred" => Some("centered"),
        _ => None,
    }
}

/// An option's name as JavaScript has it.
#[doc(hidden)]
pub fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |name, word| {
        let mut letters = word.chars();
        let capital = letters.next().map(|letter| letter.to_ascii_uppercase());
        name.chars().chain(capital).chain(letters).collect()
    })
}

pub(super) fn is_spelled(british: &str, given: &str) -> bool {
    british == given || american(british) == Some(given)
}
