//! Reading. A CSV file declares nothing, so passes over it find the header, the decimal mark and
//! the type of each column before the last one takes the values.

use std::borrow::Cow;

use deltapack_core::message::excerpt;
use deltapack_core::text::utf16_to_utf8_if_needed;

use super::heading::{Heading, heading_cells, paraview_axes};
use super::number::{Notation, Span, Value};
use super::records::Records;
use super::write::looks_like_a_formula;
use crate::error::Context;
use crate::models::findings::Findings;
use crate::models::table::{AXES, CHANNELS, Columns, Rows, admit_columns, decode_name, find};
use crate::models::warning::Warning;
use crate::quota::Quota;
use crate::{Error, Place, ReadOptions, Remedy, Result, Type, Volume};

const HEADER: &str = "CSV header";
const ROW: &str = "CSV row";

pub(in crate::models) fn read(
    bytes: &[u8],
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Volume> {
    let text = utf16_to_utf8_if_needed(bytes, &quota.budget).context("CSV text")?;
    let mut sheet = Sheet::open(&text, quota).context(HEADER)?;
    if sheet.is_unnamed {
        findings.warn(Warning::HeaderMissing);
    }
    sheet.name_columns()?;
    let columns =
        Columns::group(&sheet.names, |_, _| true).map_err(|error| sheet.in_header(error))?;
    let columns = columns.select(&sheet.names, options, findings);
    let used = Vec::from_iter(columns.used());
    sheet.learn_notation(&used)?;
    let types = sheet.types(&columns, &used)?;
    let mut rows =
        Rows::new(columns, &types, quota, options).map_err(|error| sheet.in_header(error))?;
    let mut row = vec![0; types.len()];
    sheet.for_each_row(|records| {
        for &column in &used {
            row[column] = sheet.value(records, column)?.bits(types[column]);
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
    /// Whether the file has no header.
    is_unnamed: bool,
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
    fn open(text: &'a [u8], quota: &'a Quota) -> Result<Self> {
        let Heading {
            delimiter,
            records,
            is_unnamed,
        } = Heading::find(text, quota)?;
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
        let mut names: Vec<_> = heading_cells(&records).map(name).collect();
        if is_unnamed {
            names.fill(String::new());
        }
        if let Some(axes) = paraview_axes(&records).or(is_unnamed.then_some([0, 1, 2])) {
            // Data that is named like an axis steps aside.
            let clashing = names
                .iter_mut()
                .filter(|name| AXES.contains(&name.as_str()));
            clashing.for_each(|name| name.make_ascii_uppercase());
            (0..3).for_each(|axis| names[axes[axis]] = AXES[axis].to_owned());
        }
        Ok(Self {
            text,
            quota,
            delimiter,
            header: records.place(),
            is_unnamed,
            body: if is_unnamed {
                records.start
            } else {
                records.next
            },
            width: records.len(),
            names,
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

    fn in_header(&self, error: Error) -> Error {
        error.within(HEADER).at(self.header)
    }

    /// Drops the columns that have neither a name nor a value, and names the others.
    fn name_columns(&mut self) -> Result<()> {
        let mut used: Vec<_> = self.names.iter().map(|name| !name.is_empty()).collect();
        if used.contains(&false) {
            self.for_each_row(|records| {
                (records.cells().zip(&mut used)).for_each(|(cell, used)| *used |= !cell.is_empty());
                Ok(())
            })?;
        }
        self.places.retain(|&place| used[place]);
        let name = |&place: &usize| match std::mem::take(&mut self.names[place]) {
            name if name.is_empty() => format!("column{place}"),
            name => name,
        };
        self.names = self.places.iter().map(name).collect();
        spell_out_channels(&mut self.names);
        Ok(())
    }

    fn learn_notation(&mut self, used: &[usize]) -> Result<()> {
        let (mut notation, mut is_used) = (Notation::default(), vec![false; self.width]);
        used.iter()
            .for_each(|&column| is_used[self.places[column]] = true);
        // Between commas, only a quoted cell can hold a comma.
        if self.delimiter != ',' || self.text[self.body..].contains(&b'"') {
            self.for_each_row(|records| {
                let cells = records
                    .cells()
                    .zip(&is_used)
                    .filter(|(_, is_used)| **is_used);
                cells.for_each(|(cell, _)| notation.learn(&text_of(cell)));
                Ok(())
            })?;
        }
        self.notation = notation.or_by_delimiter(self.delimiter);
        Ok(())
    }

    /// The type of each column.
    fn types(&self, columns: &Columns, used: &[usize]) -> Result<Vec<Type>> {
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
            for &column in used {
                let value = self.value(records, column).map_err(|error| {
                    let faulty = used.iter().filter(|&&it| self.value(records, it).is_err());
                    match columns.axes.contains(&column) {
                        true => error,
                        false => error.mended_by(Remedy::Drop(
                            faulty.map(|&it| self.names[it].clone()).collect(),
                        )),
                    }
                })?;
                spans[column] = spans[column].and(Span::of(value));
            }
            Ok(())
        })?;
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
                .ok_or_else(|| self.in_header(Error::unsupported(cause())))
        };
        spans.into_iter().zip(&self.names).map(ty).collect()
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
