//! Reading. A CSV file declares nothing, so passes over it find the header, the decimal mark and
//! the type of each column before the last one takes the values.

use std::borrow::Cow;

use deltapack_core::message::excerpt;
use deltapack_core::text::utf16_to_utf8_if_needed;

use super::number::{Notation, Span, Value};
use super::records::Records;
use super::write::looks_like_a_formula;
use crate::error::Context;
use crate::format::CSV_DELIMITERS;
use crate::models::findings::Findings;
use crate::models::table::{AXES, CHANNELS, Columns, Rows, admit_columns, decode_name, find};
use crate::quota::Quota;
use crate::{Error, Place, ReadOptions, Result, Type, Volume};

const HEADER: &str = "CSV header";
const ROW: &str = "CSV row";

/// How many rows of titles may stand above the header.
const MAX_TITLE_ROWS: usize = 100;

pub(in crate::models) fn read(
    bytes: &[u8],
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Volume> {
    let text = utf16_to_utf8_if_needed(bytes, &quota.budget).context("CSV text")?;
    let mut sheet = Sheet::open(&text, quota).context(HEADER)?;
    sheet.survey()?;
    let (columns, types) = sheet.columns()?;
    let mut rows = Rows::new(columns, &types, quota, options)
        .map_err(|error| error.within(HEADER).at(sheet.header))?;
    let mut row = Vec::new();
    sheet.for_each_row(|records| {
        row.clear();
        for (column, &ty) in types.iter().enumerate() {
            row.push(sheet.value(records, column)?.bits(ty));
        }
        rows.push(&row)
    })?;
    rows.finish(findings)
}

struct Sheet<'a> {
    text: &'a [u8],
    quota: &'a Quota,
    delimiter: char,
    header: Place,
    /// Where the rows start.
    body: usize,
    /// The cells of the header.
    width: usize,
    /// The name of each column in use, and its place among all.
    names: Vec<String>,
    places: Vec<usize>,
    notation: Notation,
}

impl<'a> Sheet<'a> {
    /// Finds the first row that names x, y and z with one of the delimiters.
    fn open(text: &'a [u8], quota: &'a Quota) -> Result<Self> {
        let mut header: Option<(char, Records)> = None;
        for delimiter in CSV_DELIMITERS {
            let end = header
                .as_ref()
                .map_or(text.len(), |(_, records)| records.start);
            let mut records = Records::new(text, 0, delimiter, quota);
            for _ in 0..=MAX_TITLE_ROWS {
                if records.next >= end || !records.advance()? || records.start >= end {
                    break;
                }
                let has = |axis: &str| {
                    heading_cells(&records).any(|it| it.eq_ignore_ascii_case(axis.as_bytes()))
                };
                if AXES.into_iter().all(has) {
                    header = Some((delimiter, records));
                    break;
                }
            }
        }
        let Some((delimiter, records)) = header else {
            let cause = "no row names the columns x, y and z; put such a row above the numbers";
            return Err(Error::invalid(cause).at(Place::in_text(text, 0)));
        };
        admit_columns(
            records.len() as u64,
            records.next - records.start,
            quota,
            HEADER,
        )?;
        let name = |cell| {
            let name = decode_name(cell);
            // The writer's guard against formulas.
            let guarded = name
                .strip_prefix('\'')
                .filter(|rest| looks_like_a_formula(rest));
            guarded.map(str::to_owned).unwrap_or(name)
        };
        Ok(Self {
            text,
            quota,
            delimiter,
            header: records.place(),
            body: records.next,
            width: records.len(),
            names: heading_cells(&records).map(name).collect(),
            places: (0..records.len()).collect(),
            notation: Notation::default(),
        })
    }

    fn for_each_row(&self, mut visit: impl FnMut(&Records) -> Result<()>) -> Result<()> {
        let mut records = Records::new(self.text, self.body, self.delimiter, self.quota);
        let mut count = 0;
        while records.advance().context(ROW)? {
            count += 1;
            let visited = self.quota.admit(ROW, count).and_then(|()| visit(&records));
            visited.map_err(|error| error.within(ROW).at(records.place()))?;
        }
        Ok(())
    }

    /// Learns the notation, and drops the columns that have neither a name nor a value.
    fn survey(&mut self) -> Result<()> {
        let mut used: Vec<_> = self.names.iter().map(|name| !name.is_empty()).collect();
        let mut notation = Notation::default();
        // Between commas, only a quoted cell can hold a comma.
        let is_plain = self.delimiter == ',' && !self.text[self.body..].contains(&b'"');
        if !is_plain || used.contains(&false) {
            self.for_each_row(|records| {
                for (cell, used) in records.cells().zip(&mut used) {
                    *used |= !cell.is_empty();
                    notation.learn(&text_of(cell));
                }
                Ok(())
            })?;
        }
        self.notation = notation.or_by_delimiter(self.delimiter);
        self.places.retain(|&place| used[place]);
        let name = |&place: &usize| match std::mem::take(&mut self.names[place]) {
            name if name.is_empty() => format!("column{place}"),
            name => name,
        };
        self.names = self.places.iter().map(name).collect();
        spell_out_channels(&mut self.names);
        Ok(())
    }

    /// The attributes, and the type of each column.
    fn columns(&self) -> Result<(Columns, Vec<Type>)> {
        let mut spans = vec![Span::default(); self.names.len()];
        self.for_each_row(|records| {
            if records
                .cells()
                .skip(self.width)
                .any(|cell| !cell.is_empty())
            {
                let (found, width) = (records.len(), self.width);
                return Err(Error::invalid(format!(
                    "it has {found} cells, and the header {width}"
                )));
            }
            for (column, span) in spans.iter_mut().enumerate() {
                *span = span.and(Span::of(self.value(records, column)?));
            }
            Ok(())
        })?;
        let in_header = |error: Error| error.within(HEADER).at(self.header);
        let columns = Columns::group(&self.names, |_, _| true).map_err(in_header)?;
        for (_, members) in &columns.attributes {
            let all = members
                .iter()
                .fold(Span::default(), |all, &column| all.and(spans[column]));
            let is_channel = |name: &&str| self.names[members[0]].eq_ignore_ascii_case(name);
            let is_color = members.len() > 1 && CHANNELS.iter().any(is_channel);
            let all = if is_color { all.into_channels() } else { all };
            members.iter().for_each(|&column| spans[column] = all);
        }
        let ty = |(span, name): (Span, &String)| {
            let cause = || {
                format!(
                    "no type of 64 bits holds all the values of \"{}\"",
                    excerpt(name)
                )
            };
            span.ty()
                .ok_or_else(|| in_header(Error::unsupported(cause())))
        };
        let types = spans
            .into_iter()
            .zip(&self.names)
            .map(ty)
            .collect::<Result<_>>()?;
        Ok((columns, types))
    }

    #[inline]
    fn value(&self, records: &Records, column: usize) -> Result<Value> {
        let cell = text_of(records.cell(self.places[column]));
        self.notation.parse(&cell).map_err(|fault| {
            let name = excerpt(&self.names[column]);
            Error::invalid(match &*cell {
                "" => format!("\"{name}\" has no value"),
                cell => format!("\"{name}\" is \"{}\", which {fault}", excerpt(cell)),
            })
        })
    }
}

/// The cells of a header, without the `#` or `//` that NumPy and CloudCompare put before it.
fn heading_cells<'a>(records: &'a Records) -> impl Iterator<Item = &'a [u8]> {
    let first = records.cell(0);
    let bare = first.strip_prefix(b"#").or(first.strip_prefix(b"//"));
    let bare = bare.map(<[u8]>::trim_ascii).filter(|it| !it.is_empty());
    [bare.unwrap_or(first)]
        .into_iter()
        .chain(records.cells().skip(1))
}

#[inline]
fn text_of(cell: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(cell) {
        Ok(text) => text.trim().into(),
        Err(_) => decode_name(cell).trim().to_owned().into(),
    }
}

/// Takes `r`, `g`, `b` and perhaps `a` for a colour, if nothing else is one.
fn spell_out_channels(names: &mut [String]) {
    let is_color = |name: &String| {
        let name = name.to_ascii_lowercase();
        CHANNELS.contains(&&*name) || name == "color" || name == "color[0]"
    };
    let short = CHANNELS.map(|channel| find(names, &channel[..1]));
    if short[..3].iter().all(Option::is_some) && !names.iter().any(is_color) {
        for (column, channel) in short.into_iter().flatten().zip(CHANNELS) {
            names[column] = channel.to_owned();
        }
    }
}
