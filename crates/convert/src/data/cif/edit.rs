//! Putting a program's values into a category.

use binarycif::{Category, Column, Gaps, Mask, Values};
use deltapack_core::memory::collect;
use deltapack_core::message::counted;

use crate::error::Result;

/// The one row of `column`, so many times.
pub fn repeated(column: Column<'_>, rows: usize) -> Result<Column<'static>> {
    let rows = collect(std::iter::repeat_n(0, rows))?;
    let category = Category::new("", vec![column])?.take_rows(&rows)?;
    Ok(category.into_columns().remove(0))
}

/// As [`Category::assign`]. The result is a warning.
pub fn assign<'a>(
    category: &mut Category<'a>,
    column: Column<'a>,
    gaps: Gaps,
) -> Result<Option<String>> {
    let column = category.conform(column, gaps)?;
    let (tag, new) = (category.tag(&column), column.clone());
    let old = category.insert(column)?.filter(|_| gaps != Gaps::AsGiven);
    let Some(rows) = old.and_then(|old| gaps_become_zeros(category, &old, &new)) else {
        return Ok(None);
    };
    Ok(Some(format!(
        "{tag}: 0 is now the value of all that was `.` or `?` ({}), as an array of integers has it \
         there; to keep those cells, give Masked(values, column.mask)",
        counted(rows, "row")
    )))
}

/// How many masked rows `old` has beside its integers, if each is 0 in `new`.
fn gaps_become_zeros(category: &Category<'_>, old: &Column<'_>, new: &Column<'_>) -> Option<usize> {
    let old = super::values(category, old).ok()?;
    let is_whole = matches!(old.values, Values::Int32(_));
    let mask = (old.mask).filter(|mask| is_whole && mask.contains(&Mask::Present))?;
    let rows = new.to_f64().ok()?.into_iter().zip(mask);
    let mut gaps = rows.filter(|&(_, mask)| mask != Mask::Present);
    let count = gaps.try_fold(0, |count, (it, _)| (it == 0.0).then_some(count + 1));
    count.filter(|&count| count > 0)
}
