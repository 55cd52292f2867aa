//! Reading: the vertices become voxels, and the other elements are stepped over.

use deltapack_core::message::excerpt;
use deltapack_core::text::utf16_to_utf8_if_needed;
use nom::character::complete::multispace0;

use super::header::{self, Element, Property};
use crate::error::Context;
use crate::models::cursor::{Cursor, rest_of_line};
use crate::models::digits::parse_float;
use crate::models::findings::Findings;
use crate::models::table::{Columns, Rows, admit_columns};
use crate::models::warning::Warning;
use crate::quota::Quota;
use crate::{Error, PlyEncoding, ReadOptions, Result, Type, Volume};

const HEADER: &str = "PLY header";
const VERTEX: &str = "PLY vertex";

pub(in crate::models) fn read(
    bytes: &[u8],
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Volume> {
    let file = utf16_to_utf8_if_needed(bytes, &quota.budget).context("PLY text")?;
    let mut cursor = Cursor::text(&file, HEADER);
    let header::Header { encoding, elements } = header::read(&mut cursor, quota)?;
    let is_vertex = |element: &Element| element.name.eq_ignore_ascii_case("vertex");
    let Some(vertices) = elements.iter().position(is_vertex) else {
        return Err(cursor.invalid("there is no element `vertex`"));
    };
    let (mut rows, types) = start_rows(&elements[vertices], encoding, quota, options, findings)
        .map_err(|error| error.within(HEADER))?;

    for (index, element) in elements.iter().enumerate() {
        if index == vertices {
            let lists = element.properties.iter().filter(|it| it.length.is_some());
            lists.for_each(|list| findings.warn_if_few(Warning::ListDropped(list.name.clone())));
            quota.admit(VERTEX, element.count)?;
        } else if element.count > 0 && !element.properties.is_empty() {
            findings.warn_if_few(Warning::ElementDropped(element.name.clone()));
        }
    }

    cursor.in_text = encoding == PlyEncoding::Ascii;
    let body = |by_line| Body {
        cursor,
        encoding,
        by_line,
    };
    let rest = match body(true).read(&elements, Some((vertices, &types, &mut rows))) {
        // Some writers break a row into lines, or join rows. A missing value would then shift all
        // that follow, so such a file must have exactly as many as it declares.
        Err(_) if cursor.in_text && matches!(body(false).read(&elements, None), Ok([])) => {
            rows.clear();
            body(false).read(&elements, Some((vertices, &types, &mut rows)))?
        }
        first => first?,
    };
    findings.ignore(rest);
    rows.finish(findings)
}

/// The table of the vertices, and the type in which each of its columns is read.
fn start_rows<'a>(
    vertices: &Element,
    encoding: PlyEncoding,
    quota: &'a Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(Rows<'a>, Vec<Type>)> {
    admit_columns(vertices.properties.len() as u64, 0, quota, HEADER)?;
    let scalars = vertices.properties.iter().filter(|it| it.length.is_none());
    let (names, mut types): (Vec<_>, Vec<_>) = scalars.map(|it| (it.name.clone(), it.ty)).unzip();
    let columns =
        Columns::group(&names, |a, b| types[a] == types[b])?.select(&names, options, findings);
    if encoding == PlyEncoding::Ascii {
        // Digits can say more than a `float` holds, and no coordinate may change unnoticed.
        columns
            .axes
            .iter()
            .for_each(|&axis| types[axis] = Type::F64);
    }
    Ok((Rows::new(columns, &types, quota, options)?, types))
}

struct Body<'a> {
    cursor: Cursor<'a>,
    encoding: PlyEncoding,
    /// Whether each row of text is one line.
    by_line: bool,
}

impl<'a> Body<'a> {
    /// Steps over all elements but the `wanted` one, and returns what follows them.
    fn read(
        mut self,
        elements: &[Element],
        mut wanted: Option<(usize, &[Type], &mut Rows)>,
    ) -> Result<&'a [u8]> {
        for (index, element) in elements.iter().enumerate() {
            match wanted.take_if(|it| it.0 == index) {
                Some((_, types, rows)) => self.read_vertices(element, types, rows)?,
                None => self.skip(element)?,
            }
        }
        Ok(self.cursor.rest.trim_ascii())
    }

    fn read_vertices(&mut self, element: &Element, types: &[Type], rows: &mut Rows) -> Result<()> {
        self.cursor.context = VERTEX;
        let mut row = Vec::with_capacity(types.len());
        let row_len: usize = types.iter().map(|ty| ty.width()).sum();
        if self.encoding != PlyEncoding::Ascii {
            let count = element.count.min((self.cursor.rest.len() / row_len) as u64);
            rows.reserve(count as usize).context(VERTEX)?;
        }
        for _ in 0..element.count {
            row.clear();
            let start = if self.encoding == PlyEncoding::Ascii {
                self.text_row(&element.properties, types, &mut row)?
            } else {
                let start = self.cursor;
                self.binary_row(&element.properties, |bits| row.push(bits))?;
                start
            };
            rows.push(&row)
                .map_err(|error: Error| error.within(VERTEX).at(start.place()))?;
        }
        Ok(())
    }

    fn skip(&mut self, element: &Element) -> Result<()> {
        self.cursor.context = "PLY element";
        // A row without properties takes no byte, so nothing would bound their count.
        let count = if element.properties.is_empty() {
            0
        } else {
            element.count
        };
        let scalars = element.properties.iter().filter(|it| it.length.is_none());
        let widest = |it: &Property| {
            if it.ty == Type::Bool {
                it.ty
            } else {
                Type::F64
            }
        };
        let (types, mut row) = (Vec::from_iter(scalars.map(widest)), Vec::new());
        (0..count).try_for_each(|_| match self.encoding {
            PlyEncoding::Ascii if self.by_line => self
                .start_row()
                .and_then(|_| self.cursor.read(rest_of_line))
                .map(drop),
            PlyEncoding::Ascii => {
                row.clear();
                self.text_row(&element.properties, &types, &mut row)
                    .map(drop)
            }
            _ => self.binary_row(&element.properties, drop),
        })
    }

    /// Goes on to the next word of text.
    fn start_row(&mut self) -> Result<Cursor<'a>> {
        self.cursor.attempt(multispace0);
        match self.cursor.rest {
            [] => Err(self.cursor.truncated()),
            _ => Ok(self.cursor),
        }
    }

    /// Appends the bits of each property that is no list to `row`, and returns where it starts.
    fn text_row(
        &mut self,
        properties: &[Property],
        types: &[Type],
        row: &mut Vec<u64>,
    ) -> Result<Cursor<'a>> {
        let start = self.start_row()?;
        let text = if self.by_line {
            self.cursor.read(rest_of_line)?
        } else {
            start.rest
        };
        let rest = parse_row(text, properties, types, row).map_err(|cause| start.invalid(cause))?;
        if !self.by_line {
            self.cursor.rest = rest;
        } else if !rest.trim_ascii_start().is_empty() {
            return Err(start.invalid("the line has more values than the header has properties"));
        }
        Ok(start)
    }

    /// Visits the bits of each property that is no list.
    #[inline]
    fn binary_row(&mut self, properties: &[Property], mut visit: impl FnMut(u64)) -> Result<()> {
        for property in properties {
            let Some(length) = property.length else {
                visit(self.binary_value(property.ty)?);
                continue;
            };
            let start = self.cursor;
            let count = length.number(self.binary_value(length)?).as_integer();
            let count = count.and_then(|count| u128::try_from(count).ok());
            let count = count.ok_or_else(|| start.invalid("a list's length is negative"))?;
            self.cursor.array(count, property.ty.width() as u128)?;
        }
        Ok(())
    }

    #[inline]
    fn binary_value(&mut self, ty: Type) -> Result<u64> {
        let bits = ty.load(self.cursor.array(1, ty.width() as u128)?);
        Ok(match self.encoding {
            PlyEncoding::BigEndian => ty.swap_bytes(bits),
            _ => bits,
        })
    }
}

/// Appends the values that `text` starts with to `row` and returns the rest, or says what is wrong.
fn parse_row<'a>(
    mut text: &'a [u8],
    properties: &[Property],
    types: &[Type],
    row: &mut Vec<u64>,
) -> std::result::Result<&'a [u8], String> {
    for property in properties {
        let name = || excerpt(&property.name);
        let mut next = || {
            let word;
            text = text.trim_ascii_start();
            (word, text) = text.split_at(
                text.iter()
                    .position(u8::is_ascii_whitespace)
                    .unwrap_or(text.len()),
            );
            match word {
                [] => Err(format!("the line ends before \"{}\"", name())),
                _ => Ok(word),
            }
        };
        let (word, ty) = (next()?, property.length.unwrap_or_else(|| types[row.len()]));
        let Some(bits) = parse_value(word, ty) else {
            let word = String::from_utf8_lossy(word);
            return Err(format!(
                "\"{}\" is {}, which is no {ty}",
                name(),
                excerpt(&word)
            ));
        };
        match property.length {
            Some(_) => (0..bits).try_for_each(|_| next().map(drop))?,
            None => row.push(bits),
        }
    }
    Ok(text)
}

fn parse_value(word: &[u8], ty: Type) -> Option<u64> {
    let text = str::from_utf8(word).ok()?;
    match ty {
        Type::F32 => parse_float(text).map(|value: f32| value.to_bits().into()),
        Type::F64 => parse_float(text).map(f64::to_bits),
        Type::Bool => match &*text.to_ascii_lowercase() {
            "0" | "false" => Some(0),
            "1" | "true" => Some(1),
            _ => None,
        },
        _ => {
            // Some writers print every value as a float.
            let digits = text
                .split_once('.')
                .filter(|(_, rest)| rest.bytes().all(|it| it == b'0'));
            let value: i128 = digits.map_or(text, |(whole, _)| whole).parse().ok()?;
            ty.range()
                .contains(&value)
                .then_some(value as u64 & ty.mask())
        }
    }
}
