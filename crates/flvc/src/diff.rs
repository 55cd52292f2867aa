//! Comparing two sets of voxels.

use std::collections::HashMap;
use std::fmt;

use deltapack_core::{Budget, builders};

use crate::color::ColorLayout;
use crate::column::ungrouped;
use crate::scalar::Number;
use crate::schema::{COLOR, Field};
use crate::{Attribute, Result, Schema, Volume};

/// How to compare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiffOptions {
    /// How far apart two values may be. At 0, the default, they must have the same bits.
    pub tolerance: f64,
    /// How many differences to describe: 10 by default. All are counted.
    pub max_listed: usize,
    /// Compares numbers by value whatever their types, for formats that do not keep them all. Four
    /// colour channels then also match if they are the same in the order stored, and an attribute
    /// matches its values as attributes of their own, such as `red` or `wind[0]`.
    pub ignore_types: bool,
}

impl Default for DiffOptions {
    fn default() -> Self {
        Self {
            tolerance: 0.0,
            max_listed: 10,
            ignore_types: false,
        }
    }
}

impl DiffOptions {
    builders! {
        with_tolerance => tolerance: f64,
        with_max_listed => max_listed: usize,
        with_ignore_types => ignore_types: bool,
    }
}

/// How two sets of voxels differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// The number of attributes and of positions that differ.
    pub count: u64,
    /// The first of them: attributes, then positions in order of x, y and z.
    pub listed: Vec<Difference>,
}

/// One attribute or one position that differs. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    position: Option<[i32; 3]>,
    detail: String,
}

impl Difference {
    /// The position, unless the attribute definitions differ.
    pub fn position(&self) -> Option<[i32; 3]> {
        self.position
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some([x, y, z]) => write!(f, "voxel ({x}, {y}, {z}): {}", self.detail),
            None => f.write_str(&self.detail),
        }
    }
}

/// Compares two volumes as sets, in which the last voxel at a position counts.
///
/// Attributes are matched by name. Colours are compared as colours, whatever their channel order,
/// and a voxel without one is white.
///
/// # Errors
/// If a volume has 2<sup>32</sup> voxels or more, or there is no memory to sort it.
pub fn diff(first: &Volume, second: &Volume, options: &DiffOptions) -> Result<Diff> {
    let mut diff = Diff::default();
    let mut note = |position, describe: &dyn Fn() -> String| {
        diff.count += 1;
        if diff.listed.len() < options.max_listed {
            let detail = describe();
            diff.listed.push(Difference { position, detail });
        }
    };
    let mut pairing = Pairing::new([first.schema(), second.schema()], options);
    let may_be_regrouped = options.ignore_types && !pairing.unmatched.is_empty();
    let columns = [first, second].map(|it| may_be_regrouped.then(|| ungrouped(it.schema()))?);
    if let [Some(first), Some(second)] = &columns
        && let by_column = Pairing::new([first, second], options)
        && by_column.unmatched.is_empty()
    {
        pairing = by_column;
    }
    for (attribute, side) in &pairing.unmatched {
        note(None, &|| {
            format!("attribute {attribute}: only in the {side}")
        });
    }

    let sorted = |volume: &Volume| volume.sorted_indices(&Budget::unlimited());
    let (left, right) = deltapack_core::parallel::join(|| sorted(first), || sorted(second));
    let (mut left, mut right) = (left?.into_iter().peekable(), right?.into_iter().peekable());
    while let Some(position) = [left.peek(), right.peek()]
        .into_iter()
        .filter_map(|entry| Some(entry?.position()))
        .min()
    {
        let at = Some(position);
        match [&mut left, &mut right].map(|side| side.next_if(|it| it.position() == position)) {
            [Some(a), Some(b)] => {
                let records = [first.record(a.index()), second.record(b.index())];
                if let Some(mismatch) = pairing.mismatch(records) {
                    note(at, &|| mismatch.to_string());
                }
            }
            [Some(_), None] => note(at, &|| "only in the first".into()),
            [None, _] => note(at, &|| "only in the second".into()),
        }
    }
    Ok(diff)
}

/// Which values of the first schema are compared with which of the second.
struct Pairing<'a> {
    colors: [ColorLayout; 2],
    /// Each pair, with its [`shift`].
    fields: Vec<([Field<'a>; 2], usize)>,
    unmatched: Vec<(&'a Attribute, &'static str)>,
    options: &'a DiffOptions,
}

enum Mismatch<'a> {
    Color([crate::Color; 2]),
    Value(&'a Attribute, usize, [Number; 2]),
}

impl<'a> Pairing<'a> {
    fn new(schemas: [&'a Schema; 2], options: &'a DiffOptions) -> Self {
        let mut colors = schemas.map(ColorLayout::of);
        // A `color` of another type than `u8` is numbers, and is matched with the other's numbers.
        let is_numbers = |side: usize| {
            colors[side] == ColorLayout::Absent && schemas[side].field(COLOR).is_some()
        };
        if options.ignore_types && (is_numbers(0) || is_numbers(1)) {
            colors = [ColorLayout::Absent; 2];
        }
        let others = |side: usize| {
            let has_color = colors[side] != ColorLayout::Absent;
            let fields = schemas[side].fields();
            fields.filter(move |field| !(has_color && field.attribute.name() == COLOR))
        };
        let key = |field: &Field<'a>| {
            let attribute = field.attribute;
            let ty = (!options.ignore_types).then_some(attribute.ty());
            (attribute.name(), ty, attribute.cardinality())
        };
        let mut unpaired: HashMap<_, _> = others(1).map(|field| (key(&field), field)).collect();
        let (mut fields, mut unmatched) = (Vec::new(), Vec::new());
        for field in others(0) {
            match unpaired.remove(&key(&field)) {
                Some(twin) => fields.push(([field, twin], shift(field, twin))),
                None => unmatched.push((field.attribute, "first")),
            }
        }
        let rest = others(1).filter(|field| unpaired.contains_key(&key(field)));
        unmatched.extend(rest.map(|field| (field.attribute, "second")));
        Self {
            colors,
            fields,
            unmatched,
            options,
        }
    }

    fn mismatch(&self, records: [&[u8]; 2]) -> Option<Mismatch<'a>> {
        let colors = [0, 1].map(|side| self.colors[side].read(records[side]));
        let mut channels = colors[0].argb().into_iter().zip(colors[1].argb());
        let tolerance = self.options.tolerance;
        if channels.any(|(a, b)| a != b && f64::from(a.abs_diff(b)) > tolerance)
            && !self.same_channels(records)
        {
            return Some(Mismatch::Color(colors));
        }
        self.fields.iter().find_map(|&(fields, shift)| {
            let mismatch = self.value_mismatch(fields, shift, records)?;
            let is_same_as_stored = shift != 0
                && self.options.ignore_types
                && self.value_mismatch(fields, 0, records).is_none();
            (!is_same_as_stored).then_some(mismatch)
        })
    }

    /// The first value that differs from the one `shift` places on in the other field.
    fn value_mismatch(
        &self,
        [left, right]: [Field<'a>; 2],
        shift: usize,
        records: [&[u8]; 2],
    ) -> Option<Mismatch<'a>> {
        let tolerance = self.options.tolerance;
        let types = [left, right].map(|field| field.attribute.ty());
        let others = right.values(records[1]).skip(shift);
        let pairs = left
            .values(records[0])
            .zip(others.chain(right.values(records[1])));
        pairs.enumerate().find_map(|(element, (a, b))| {
            let numbers = [types[0].number(a), types[1].number(b)];
            let equal = types[0] == types[1] && a == b
                || self.options.ignore_types && same_value(numbers)
                || tolerance > 0.0 && distance(numbers) <= tolerance;
            (!equal).then_some(Mismatch::Value(left.attribute, element, numbers))
        })
    }

    /// CSV does not say that alpha comes last.
    fn same_channels(&self, records: [&[u8]; 2]) -> bool {
        use ColorLayout::{Argb, Rgba};
        let ([Argb(a), Rgba(b)] | [Rgba(a), Argb(b)]) = self.colors else {
            return false;
        };
        self.options.ignore_types && records[0][a..a + 4] == records[1][b..b + 4]
    }
}

/// Where `second` has the value that `first` starts with: 0, unless one is RGBA and the other ARGB.
fn shift(first: Field, second: Field) -> usize {
    match [first, second].map(|field| field.attribute.is_rgba()) {
        [true, false] => 1,
        [false, true] => 3,
        _ => 0,
    }
}

fn distance([a, b]: [Number; 2]) -> f64 {
    match a.as_integer().zip(b.as_integer()) {
        Some((a, b)) => a.abs_diff(b) as f64,
        None => (a.to_f64() - b.to_f64()).abs(),
    }
}

fn same_value([a, b]: [Number; 2]) -> bool {
    match (a.as_integer(), b.as_integer()) {
        (Some(a), Some(b)) => a == b,
        (Some(whole), None) | (None, Some(whole)) => {
            a.to_f64() == b.to_f64() && a.to_f64() as i128 == whole
        }
        // An `f32` is written with its shortest digits, and they are read as `f64`. NaNs print alike.
        (None, None) => a.to_f64() == b.to_f64() || a.to_string() == b.to_string(),
    }
}

impl fmt::Display for Mismatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Color([a, b]) => write!(f, "colour {a} against {b}"),
            Self::Value(attribute, element, [a, b]) => {
                write!(f, "{:?}[{element}] is {a} against {b}", attribute.name())
            }
        }
    }
}
