//! Giving a column new values, and keeping how the old ones were written.

use std::sync::Arc;

use deltapack_core::memory::{collect, with_capacity};

use crate::cells::{Cells, Store};
use crate::column::Body;
use crate::number::{
    MAX_PLACES, Speller, negative_zero, parse_any_number, parse_decimal, scale_exactly,
};
use crate::odd::Odd;
use crate::{Category, Column, ItemType, Mask, Result};

/// How the masked cells of a new column are told apart as `.` and `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    /// Its own mask tells.
    AsGiven,
    /// The same row of the old column tells.
    ByRow,
    /// The rows may have moved, so the old column as a whole tells.
    ByColumn,
}

impl<'a> Category<'a> {
    /// Like [`insert`](Self::insert), but new values are written as the old ones were.
    ///
    /// - A number that has not changed keeps its spelling.
    /// - The others get the old decimal places where they fit them, unless most do not.
    /// - A row that was `.` and is still masked stays `.`. The empty string, which is what a
    ///   masked row decodes to, leaves a masked row as it was.
    ///
    /// A column that was read from a file is taken as it is.
    ///
    /// ```
    /// use binarycif::{Column, Mask};
    ///
    /// let mut file = binarycif::decode(b"data_A loop_ _atom.b 1.00 +2.5 . 4.00")?;
    /// let atoms = file.blocks_mut()[0].category_mut("atom").unwrap();
    /// let mask = vec![Mask::Present, Mask::Present, Mask::Unknown, Mask::Present];
    /// atoms.assign(Column::masked("b", [7.0, 2.5, 0.0, 4.0], mask)?)?;
    /// let rows = atoms.rows()?;
    /// let cells = rows.iter().map(|row| row.get("b").unwrap().to_string());
    /// assert!(cells.eq(["7.00", "+2.5", ".", "4.00"]));
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn assign(&mut self, column: Column<'a>) -> Result<()> {
        let column = self.conform(column, Gaps::ByRow)?;
        self.insert(column).map(drop)
    }

    /// `column`, written like the one of its name here. For our own front ends, and no stable API.
    #[doc(hidden)]
    pub fn conform<'c>(&self, mut column: Column<'c>, gaps: Gaps) -> Result<Column<'c>> {
        let Some(old) = self.namesake(&column).map(|at| &self.columns[at]) else {
            return Ok(column);
        };
        column.set_name(old.name().to_owned());
        let Body::Built(cells) = column.body else {
            return Ok(column);
        };
        let is_text = ItemType::of(&self.tag(old)) == ItemType::Text;
        let old = old.open()?.tidy_cells()?;
        let cells = with_old_gaps(Arc::unwrap_or_clone(cells), &old, gaps)?;
        column.body = match cells.store {
            Store::Strings(_) => Body::Built(cells.into()),
            _ if is_text => Body::Built(cells.into()),
            _ => with_old_spellings(cells, &old, gaps)?,
        };
        Ok(column)
    }
}

fn with_old_gaps(mut new: Cells, old: &Cells, gaps: Gaps) -> Result<Cells> {
    let Some(old_mask) = old.mask.as_deref().filter(|_| gaps != Gaps::AsGiven) else {
        return Ok(new);
    };
    let rows = 0..new.store.len();
    let is_gap_as_before = |row| new.is_present(row) == old.is_present(row);
    let is_by_row =
        rows.len() == old_mask.len() && (gaps == Gaps::ByRow || rows.clone().all(is_gap_as_before));
    let has_only_dots = !old_mask.contains(&Mask::Unknown);
    let is_empty = |row| matches!(&new.store, Store::Strings(it) if it.get(row) == Some(""));
    let mask = collect(rows.map(|row| match new.mask_at(row) {
        Mask::Unknown if is_by_row && !old.is_present(row) => old_mask[row],
        Mask::Present if is_by_row && is_empty(row) => old_mask[row],
        Mask::Unknown if !is_by_row && has_only_dots => Mask::Inapplicable,
        own => own,
    }))?;
    new.mask = Some(mask);
    new.tidy()
}

/// `new` must be numbers.
fn with_old_spellings(mut new: Cells, old: &Cells, gaps: Gaps) -> Result<Body<'static>> {
    let mut speller = Speller::default();
    let numbers = collect((0..new.store.len()).map(|row| new.store.number(row, &mut speller)))?;
    let kept = unchanged_rows(&new, &numbers, old, gaps)?;
    // A `nan` of the file comes back from arrays as a gap.
    for (mask, _) in (new.mask.iter_mut().flatten().zip(&kept)).filter(|(_, is_kept)| **is_kept) {
        *mask = Mask::Present;
    }
    let changed = (0..numbers.len()).filter(|&row| !kept[row] && new.is_present(row));
    let fitting = |places| {
        let fits = |&row: &usize| scale_exactly(numbers[row], places).is_some();
        changed.clone().filter(fits).count()
    };
    let changed_count = changed.clone().count();
    let places = usual_places(old)?.map(|places| (places, fitting(places)));
    // Among computed floats, the few that fit by chance would only cost the column its encoding.
    let places = places.filter(|&(_, fitting)| 2 * fitting >= changed_count);
    if places.is_none() && !kept.contains(&true) {
        return Ok(Body::Built(new.into()));
    }
    if let Some((places, fitting)) = places
        && fitting == changed_count
    {
        let digits = (numbers.iter()).map(|&number| scale_exactly(number, places).unwrap_or(0));
        new.store = Store::of_digits(collect(digits)?, places);
    }

    let (mut spelled, mut own) = (Vec::new(), Speller::default());
    for row in (0..numbers.len()).filter(|&row| new.is_present(row)) {
        let number = numbers[row];
        let scaled = places.and_then(|(places, _)| Some((scale_exactly(number, places)?, places)));
        let wanted = match scaled {
            _ if kept[row] => old.spell(row, &mut speller),
            Some((0, places)) if number.is_sign_negative() => negative_zero(places),
            Some((digits, places)) => speller.decimal(digits, places),
            None => continue,
        };
        if wanted != new.store.spell(row, &mut own) {
            spelled.push((row, wanted.to_owned()));
        }
    }
    let spelled = spelled.iter().map(|(row, text)| (*row, text.as_str()));
    let new = new.tidy()?;
    let cells = match Odd::of(spelled.clone())? {
        Some(odd) => new.with_odd(odd),
        None => Cells::new(Store::Strings(new.respell(&mut spelled.clone())?), new.mask),
    };
    Ok(Body::Parsed(cells.into()))
}

/// Whether each row of `new`, which holds `numbers`, has the value of that row of `old`.
fn unchanged_rows(new: &Cells, numbers: &[f64], old: &Cells, gaps: Gaps) -> Result<Vec<bool>> {
    let has_same_rows = numbers.len() == old.store.len();
    let has_signed_zeros = !matches!(new.store, Store::Integers(..));
    let mut speller = Speller::default();
    let is_unchanged = |(row, &is): (usize, &f64)| {
        if !has_same_rows || !old.is_present(row) {
            return false;
        }
        let was = match (&old.store, old.odd.get(row)) {
            (Store::Strings(_), _) | (_, Some(_)) => parse_any_number(old.spell(row, &mut speller)),
            (store, None) => Some(store.number(row, &mut speller)),
        };
        was.is_some_and(|was| match new.mask_at(row) {
            Mask::Present if was.is_nan() => is.is_nan(),
            Mask::Present if has_signed_zeros => was.to_bits() == is.to_bits(),
            Mask::Present => was == is,
            Mask::Unknown => was.is_nan() && gaps == Gaps::ByRow,
            Mask::Inapplicable => false,
        })
    };
    Ok(collect(numbers.iter().enumerate().map(is_unchanged))?)
}

/// The decimal places that most plain numbers of `cells` are spelled with.
fn usual_places(cells: &Cells) -> Result<Option<u8>> {
    let spelled;
    let strings = match (&cells.store, cells.store.as_digits()) {
        _ if cells.is_wholly_masked() => return Ok(None),
        (Store::Strings(strings), _) => strings,
        (_, Some((_, places))) if 2 * cells.odd.len() < cells.store.len() => {
            return Ok(Some(places));
        }
        // These have the fewest digits, however many that is.
        _ if cells.odd.is_empty() => return Ok(None),
        _ => {
            spelled = cells.to_strings()?;
            &spelled
        }
    };
    let mut table = with_capacity(strings.table.len())?;
    table.extend(strings.table().map(|text| Some(parse_decimal(text)?.1)));
    let (mut counts, mut plain) = ([0; MAX_PLACES as usize + 1], 0);
    for row in (0..strings.len()).filter(|&row| cells.is_present(row)) {
        if let Some(places) = table[strings.indices[row] as usize] {
            plain += 1;
            counts[usize::from(places)] += 1;
        }
    }
    Ok((0..=MAX_PLACES).find(|&places| 2 * counts[usize::from(places)] > plain))
}
