//! Finding the row that names the columns, and with it the delimiter.

use super::number::is_number;
use super::records::Records;
use crate::format::{CSV_AXES, CSV_DELIMITERS};
use crate::quota::Quota;
use crate::{Error, Place, Result};

/// How many rows of titles may stand above the header.
const MAX_TITLE_ROWS: usize = 100;

/// What is tried where no header tells. A comma or a space can also lie within a number.
const UNNAMED_DELIMITERS: [char; 5] = ['\t', ';', '|', ',', ' '];

pub(super) struct Heading<'a> {
    pub(super) delimiter: char,
    /// The header, or else the first row.
    pub(super) records: Records<'a>,
    pub(super) is_unnamed: bool,
}

impl<'a> Heading<'a> {
    /// The first row that names the three axes; or else the first of all, if it starts with three numbers.
    pub(super) fn find(text: &'a [u8], quota: &'a Quota) -> Result<Self> {
        let mut found: Option<Self> = None;
        for delimiter in CSV_DELIMITERS {
            let end = found.as_ref().map_or(text.len(), |it| it.records.start);
            let mut records = Records::new(text, 0, delimiter, quota);
            for _ in 0..=MAX_TITLE_ROWS {
                if records.next >= end || !records.advance()? || records.start >= end {
                    break;
                }
                if CSV_AXES
                    .iter()
                    .any(|names| columns_of(names, &records).is_some())
                {
                    found = Some(Self {
                        delimiter,
                        records,
                        is_unnamed: false,
                    });
                    break;
                }
            }
        }
        if let Some(heading) = found {
            return Ok(heading);
        }
        for delimiter in UNNAMED_DELIMITERS {
            let mut records = Records::new(text, 0, delimiter, quota);
            if records.advance()?
                && (0..3).all(|at| str::from_utf8(records.cell(at)).is_ok_and(is_number))
            {
                return Ok(Self {
                    delimiter,
                    records,
                    is_unnamed: true,
                });
            }
        }
        let cause = "no row names the columns x, y and z; put such a row above the numbers";
        Err(Error::invalid(cause).at(Place::in_text(text, 0)))
    }
}

/// The columns of the position, if they have ParaView's names and none have x, y and z.
pub(super) fn paraview_axes(header: &Records) -> Option<[usize; 3]> {
    match CSV_AXES.map(|names| columns_of(&names, header)) {
        [None, others @ ..] => others.into_iter().flatten().next(),
        _ => None,
    }
}

fn columns_of(names: &[&str; 3], header: &Records) -> Option<[usize; 3]> {
    let column =
        |name: &str| heading_cells(header).position(|it| it.eq_ignore_ascii_case(name.as_bytes()));
    Some([column(names[0])?, column(names[1])?, column(names[2])?])
}

/// The cells of a header, without the `#` or `//` that NumPy and CloudCompare put before it.
pub(super) fn heading_cells<'a>(records: &'a Records) -> impl Iterator<Item = &'a [u8]> {
    let first = records.cell(0);
    let bare = first.strip_prefix(b"#").or(first.strip_prefix(b"//"));
    let bare = bare.map(<[u8]>::trim_ascii).filter(|it| !it.is_empty());
    [bare.unwrap_or(first)]
        .into_iter()
        .chain(records.cells().skip(1))
}
