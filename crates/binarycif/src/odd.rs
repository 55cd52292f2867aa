//! The few rows of a numeric column that are spelled otherwise than its numbers, such as `-0.000`.

use deltapack_core::memory::exhausted;

use crate::Result;
use crate::number::parse_float;

/// Rows in ascending order, each with a [short](Self::is_short) spelling of a float. Such a one
/// never needs quotes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Odd(Option<Box<List>>);

/// Few columns have one, and the others are moved about more quickly without its room.
#[derive(Clone, Debug, Default)]
struct List {
    /// Each row, and where its spelling ends.
    rows: Vec<(usize, usize)>,
    spellings: String,
}

impl Odd {
    /// A longer spelling makes its column strings.
    pub(crate) fn is_short(len: usize) -> bool {
        len <= 32
    }

    /// The given rows, which ascend; `None` if one has a spelling that a row here cannot have.
    pub(crate) fn of<'t>(rows: impl Iterator<Item = (usize, &'t str)>) -> Result<Option<Self>> {
        let mut odd = Self::default();
        for (row, text) in rows {
            if !Self::is_short(text.len()) || parse_float(text).is_none() {
                return Ok(None);
            }
            odd.push(row, text)?;
        }
        Ok(Some(odd))
    }

    /// `value` as text, if it can be the spelling of a row.
    pub(crate) fn admit(value: &[u8]) -> Option<&str> {
        // Besides digits, a float starts with a sign, a point, or as `nan` and `inf` do.
        let is_likely = matches!(value, [b'+'..=b'9' | b'n' | b'N' | b'i' | b'I', _, ..]);
        let text = (is_likely && Self::is_short(value.len())).then(|| str::from_utf8(value));
        text?.ok().filter(|text| parse_float(text).is_some())
    }

    /// About the bytes that a row of this `spelling` takes.
    pub(crate) fn footprint_of(spelling: &str) -> usize {
        size_of::<(usize, usize)>() + spelling.len()
    }

    fn parts(&self) -> (&[(usize, usize)], &str) {
        (self.0.as_ref()).map_or((&[], ""), |list| (&list.rows, &list.spellings))
    }

    pub(crate) fn footprint(&self) -> usize {
        let (rows, spellings) = self.parts();
        size_of_val(rows) + spellings.len()
    }

    pub(crate) fn push(&mut self, row: usize, spelling: &str) -> Result<()> {
        let List { rows, spellings } = &mut **self.0.get_or_insert_default();
        (rows.try_reserve(1))
            .and_then(|()| spellings.try_reserve(spelling.len()))
            .map_err(|_| exhausted::<(usize, usize)>(rows.len()))?;
        spellings.push_str(spelling);
        rows.push((row, spellings.len()));
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.parts().0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.since(0)
    }

    pub(crate) fn get(&self, row: usize) -> Option<&str> {
        let (own, spelling) = self.since(row).next()?;
        (own == row).then_some(spelling)
    }

    /// Those from `first` on.
    pub(crate) fn since(&self, first: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        let (rows, spellings) = self.parts();
        let skipped = rows.partition_point(|&(row, _)| row < first);
        let start = skipped.checked_sub(1).map_or(0, |last| rows[last].1);
        (rows[skipped..].iter()).scan(start, move |start, &(row, end)| {
            Some((row, &spellings[std::mem::replace(start, end)..end]))
        })
    }
}
