//! Rounding the items that the user names.

use std::fmt;

use deltapack_core::memory::collect;

use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::error::excerpt;
use crate::names::is_alike;
use crate::number::{MAX_PLACES, Speller, parse_decimal, power_of_ten, scale_exactly};
use crate::tag::split_tag;
use crate::{Block, Category, Error, ItemType, Result, Strings, typing};

/// The precision of the PDB's own files.
const PDB: [(&str, u8); 11] = [
    ("_atom_site.Cartn_x", 3),
    ("_atom_site.Cartn_y", 3),
    ("_atom_site.Cartn_z", 3),
    ("_atom_site.occupancy", 2),
    ("_atom_site.B_iso_or_equiv", 2),
    ("_atom_site_anisotrop.U[1][1]", 4),
    ("_atom_site_anisotrop.U[2][2]", 4),
    ("_atom_site_anisotrop.U[3][3]", 4),
    ("_atom_site_anisotrop.U[1][2]", 4),
    ("_atom_site_anisotrop.U[1][3]", 4),
    ("_atom_site_anisotrop.U[2][3]", 4),
];

/// The items to round, and to how many decimal places. By default there are none.
///
/// ```
/// let mut file = binarycif::decode(b"data_A _atom_site.Cartn_x 1.23456 _cell.length_a 7.25")?;
/// let decimals = binarycif::Decimals::default().with_pdb().with_item("cell.length_a", 1);
/// let rounding = file.blocks_mut()[0].round(&decimals)?;
/// assert_eq!(file.column("_atom_site.Cartn_x").unwrap().to_f64()?, [1.235]);
/// assert_eq!(
///     rounding.to_string(),
///     "the largest change is 0.05 in _cell.length_a, 0.00044 in _atom_site.Cartn_x"
/// );
/// # Ok::<(), binarycif::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decimals {
    has_pdb: bool,
    items: Vec<(String, u8)>,
}

impl Decimals {
    /// The most places that an item can be rounded to.
    pub const MAX_PLACES: u8 = MAX_PLACES;

    /// Adds the precision of the PDB: 3 places for the Cartesian coordinates of `_atom_site`, 2 for
    /// its occupancies and B-factors, and 4 for anisotropic U.
    #[must_use]
    pub fn with_pdb(mut self) -> Self {
        self.has_pdb = true;
        self
    }

    /// Adds a tag such as `_atom_site.Cartn_x`, in any letter case. It overrides the PDB's
    /// precision, and an earlier entry for that tag.
    #[must_use]
    pub fn with_item(mut self, tag: impl Into<String>, places: u8) -> Self {
        self.items.push((tag.into(), places));
        self
    }

    /// Adds all of `later`.
    #[must_use]
    pub fn and(mut self, later: Self) -> Self {
        self.has_pdb |= later.has_pdb;
        self.items.extend(later.items);
        self
    }

    /// Whether nothing is to be rounded.
    pub fn is_empty(&self) -> bool {
        !self.has_pdb && self.items.is_empty()
    }

    /// Each column of `category` that is to be rounded, by its position, with its places.
    fn places_in(&self, category: &Category<'_>) -> Vec<(usize, u8)> {
        let own = self.items.iter().map(|(tag, places)| (&**tag, *places));
        let pdb = PDB.into_iter().filter(|_| self.has_pdb);
        let mut found = Vec::<(usize, u8)>::new();
        for (tag, places) in own.rev().chain(pdb) {
            let (owner, name) = split_tag(tag);
            if category.is_named(owner)
                && let Some(at) = (category.columns.iter()).position(|it| is_alike(it.name(), name))
                && found.iter().all(|&(known, _)| known != at)
            {
                found.push((at, places));
            }
        }
        deltapack_core::sort::by_rank(&mut found, |&(at, _)| at as u64);
        found
    }
}

/// What rounding has cost. It prints as a sentence.
#[derive(Clone, Debug, Default)]
pub struct Rounding {
    changes: Vec<(String, f64)>,
    /// The first tag with a cell that is no number, and that cell.
    spared: Option<(String, String)>,
}

impl Rounding {
    /// The tag of each item that was found, with the largest change of one of its values.
    pub fn changes(&self) -> impl Iterator<Item = (&str, f64)> {
        self.changes.iter().map(|(tag, change)| (&**tag, *change))
    }

    /// The items of `decimals` that were not found, and cells that could not be rounded.
    pub fn warnings(&self, decimals: &Decimals) -> Vec<String> {
        let is_found = |asked: &str| {
            let bare = crate::names::bare;
            (self.changes()).any(|(tag, _)| is_alike(bare(tag), bare(asked)))
        };
        let missing = decimals.items.iter().filter(|(tag, _)| !is_found(tag));
        let missing =
            missing.map(|(tag, _)| format!("no item `{}` is there to round", excerpt(tag)));
        let spared = self.spared.iter().map(|(tag, cell)| {
            format!("{tag}: `{cell}` is no plain number, and such cells are not rounded")
        });
        missing.chain(spared).collect()
    }

    pub(crate) fn merge(&mut self, later: Self) {
        for (tag, change) in later.changes {
            self.add(tag, change);
        }
        self.spared = self.spared.take().or(later.spared);
    }

    fn add(&mut self, tag: String, change: f64) {
        match self.changes.iter_mut().find(|(it, _)| is_alike(it, &tag)) {
            Some((_, largest)) => *largest = largest.max(change),
            None => self.changes.push((tag, change)),
        }
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changed = self.changes().filter(|&(_, change)| change > 0.0);
        let mut changed = Vec::from_iter(changed.map(|(tag, it)| (tag, three_digits_up(it))));
        if changed.is_empty() {
            return f.write_str("the largest change is 0");
        }
        // Positive floats are in the order of their bits.
        deltapack_core::sort::largest_first(&mut changed, |(_, change)| change.to_bits());
        for (index, (tag, change)) in changed.into_iter().enumerate() {
            let lead = if index == 0 {
                "the largest change is"
            } else {
                ","
            };
            write!(f, "{lead} {} in {tag}", Speller::default().float(change))?;
        }
        Ok(())
    }
}

/// A short bound on a change, which is above 0 and below 1.
fn three_digits_up(change: f64) -> f64 {
    /// A difference of two doubles is not exact.
    const NOISE: f64 = 1e-4;
    let mut factor = 1.0;
    while change * factor < 100.0 && factor < 1e22 {
        factor *= 10.0;
    }
    (change * factor - NOISE).ceil().max(1.0) / factor
}

impl Block<'_> {
    /// Rounds the items that `decimals` names, each number to the nearest one of so many places.
    ///
    /// A column that is spelled with no more places than that stays as it is. So does a cell that
    /// is no plain number, such as `1.2(3)`.
    ///
    /// # Errors
    ///
    /// If an item is text in its dictionary, or has more than [`Decimals::MAX_PLACES`].
    pub fn round(&mut self, decimals: &Decimals) -> Result<Rounding> {
        let mut rounding = Rounding::default();
        let framed = self.frames.iter_mut().flat_map(|it| &mut it.categories);
        for category in self.categories.iter_mut().chain(framed) {
            for (at, places) in decimals.places_in(category) {
                let column = &category.columns[at];
                let tag = category.tag(column);
                let mut rounder = Rounder::new(places, &tag).map_err(|it| it.within(&tag))?;
                let opened = column.open()?;
                let rounded = rounder.cells(&*opened.tidy_cells()?)?;
                let is_untyped = opened.is_untyped();
                if let Some(cells) = rounded {
                    category.columns.to_mut()[at].set_body(match cells.store {
                        Store::Strings(_) if !is_untyped => Body::Built(cells.into()),
                        _ => Body::Parsed(cells.into()),
                    });
                }
                let spared = rounder.spared.map(|cell| (tag.clone(), cell));
                rounding.spared = rounding.spared.or(spared);
                rounding.add(tag, rounder.largest_change);
            }
        }
        Ok(rounding)
    }
}

/// Rounds one column.
struct Rounder {
    places: u8,
    item_type: ItemType,
    largest_change: f64,
    spared: Option<String>,
}

impl Rounder {
    fn new(places: u8, tag: &str) -> Result<Self> {
        let item_type = ItemType::of(tag);
        if item_type == ItemType::Text {
            return Err(Error::invalid("the item is text, which cannot be rounded"));
        } else if places > MAX_PLACES {
            let cause = format!("an item is rounded to at most {MAX_PLACES} places");
            return Err(Error::invalid(cause));
        }
        Ok(Self {
            places,
            item_type,
            largest_change: 0.0,
            spared: None,
        })
    }

    /// `None` if they stay as they are.
    fn cells(&mut self, cells: &Cells) -> Result<Option<Cells>> {
        let store = match &cells.store {
            Store::Strings(strings) => self.strings(strings)?,
            _ if !cells.odd.is_empty() => self.strings(&cells.to_strings()?)?,
            Store::Integers(..) => None,
            Store::Decimals { places, .. } if *places <= self.places => None,
            _ if cells.is_wholly_masked() => None,
            numbers => Some(self.numbers(numbers)?),
        };
        (store.map(|store| Cells::new(store, cells.mask.clone()).tidy())).transpose()
    }

    fn numbers(&mut self, store: &Store) -> Result<Store> {
        let (mut speller, places) = (Speller::default(), self.places);
        let rows = 0..store.len();
        let numbers = collect(rows.map(|row| self.number(store.number(row, &mut speller))))?;
        let digits = numbers.iter().map(|&it| scale_exactly(it, places));
        if digits.clone().any(|digits| digits.is_none()) {
            return Ok(Store::Doubles(numbers));
        }
        Ok(Store::Decimals {
            digits: collect(digits.map(Option::unwrap_or_default))?,
            places,
            float_type: crate::data_type::DataType::Float64,
        })
    }

    fn strings(&mut self, strings: &Strings) -> Result<Option<Store>> {
        let (mut speller, mut is_too_long) = (Speller::default(), false);
        let table = collect(strings.table().map(|text| {
            let Some(value) = typing::number(text, self.item_type) else {
                if !text.is_empty() {
                    self.spared.get_or_insert_with(|| excerpt(text).into());
                }
                return text.to_owned();
            };
            let rounded = self.number(value);
            let has_spare_zeros = parse_decimal(text).is_some_and(|(_, own)| own > self.places);
            is_too_long |= has_spare_zeros || value.is_finite() && rounded != value;
            match scale_exactly(rounded, self.places) {
                Some(digits) => speller.decimal(digits, self.places).to_owned(),
                None if value.is_finite() => speller.float(rounded).to_owned(),
                None => text.to_owned(),
            }
        }))?;
        let rows = strings.indices.iter().map(|&index| &table[index as usize]);
        (is_too_long.then(|| Strings::new(rows).map(Store::Strings))).transpose()
    }

    /// The result of `printf`, without a sign on zero.
    fn number(&mut self, value: f64) -> f64 {
        /// From here on a double has no fraction.
        const WHOLE: f64 = (1u64 << 52) as f64;
        let factor = power_of_ten(self.places);
        let scaled = value * factor;
        if !scaled.is_finite() || scaled.abs() >= WHOLE {
            return value;
        }
        let mut whole = scaled.round_ties_even();
        if (scaled - whole).abs() == 0.5 {
            // The product has been rounded too, so this may be no tie.
            let excess = value.mul_add(factor, -scaled);
            if excess != 0.0 {
                whole = scaled + 0.5f64.copysign(excess);
            }
        }
        let rounded = whole / factor + 0.0;
        self.largest_change = self.largest_change.max((rounded - value).abs());
        rounded
    }
}
