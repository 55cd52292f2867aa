//! Qubicle Exchange Format: three lines of header, a size, a palette, then `x y z colour mask`.

use std::io::{self, BufWriter, Write};

use deltapack_core::Budget;
use nom::bytes::complete::{tag_no_case, take_till1};
use nom::character::complete::{i32 as signed, multispace0, space1, u32 as unsigned};
use nom::combinator::{map_opt, opt};
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::cursor::{Cursor, end_of_line, rest_of_line, triple};
use super::digits::write_integers;
use super::emitter::Emitter;
use super::findings::Findings;
use super::palette::Palette;
use super::warning::Warning;
use crate::error::Context;
use crate::format::QEF_MAGIC;
use crate::{Color, Error, Region, Result, Volume};

pub(super) const WRITING: &str = "writing QEF";

/// The mask of a voxel whose six faces may all show.
const ALL_FACES: u32 = 126;

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let budget = &out.quota.budget;
    let text = deltapack_core::text::utf16_to_utf8_if_needed(bytes, budget).context("QEF text")?;
    let mut cursor = Cursor::text(&text, "QEF header");
    line(
        &mut cursor,
        "`Qubicle Exchange Format`",
        tag_no_case(QEF_MAGIC),
    )?;
    cursor.attempt(multispace0);
    cursor.expect("`Version`", (tag_no_case("Version"), rest_of_line))?;
    // The third line is an address that says nothing, unless a writer left it blank.
    if line(&mut cursor, "", triple(signed)).is_err() {
        cursor.read(rest_of_line)?;
        line(&mut cursor, "three sizes", triple(signed))?;
    }

    cursor.context = "QEF palette";
    let mut palette = Vec::new();
    for _ in 0..line(&mut cursor, "the number of colours", unsigned)? {
        let [r, g, b] = line(
            &mut cursor,
            "red, green and blue from 0 to 1",
            triple(channel),
        )?;
        budget.reserve(&mut palette, 1).context(cursor.context)?;
        palette.push(Color::rgb(r, g, b));
    }

    cursor.context = "QEF voxel";
    for count in 1.. {
        cursor.attempt(multispace0);
        let start = cursor;
        if start.rest.is_empty() {
            break;
        }
        let voxel = (triple(signed), space1, unsigned, opt((space1, signed)));
        let (position, _, index, _mask) =
            line(&mut cursor, "x, y, z and a colour's number", voxel)?;
        let Some(&color) = palette.get(index as usize) else {
            let cause = format!("colour {index} is not among the {}", palette.len());
            return Err(start.invalid(cause));
        };
        out.quota.admit(cursor.context, count)?;
        out.push(position, color)?;
    }
    Ok(())
}

/// Reads the next line that is not blank, all of which `content` must take.
fn line<'a, P>(cursor: &mut Cursor<'a>, what: &str, content: P) -> Result<P::Output>
where
    P: Parser<&'a [u8], Error = nom::error::Error<&'a [u8]>>,
{
    cursor.attempt(multispace0);
    cursor.expect(what, terminated(content, end_of_line))
}

/// A number from 0 to 1. Writers that follow their locale give it a decimal comma.
fn channel(input: &[u8]) -> IResult<&[u8], u8> {
    map_opt(take_till1(|byte: u8| byte.is_ascii_whitespace()), |word| {
        let value: f32 = str::from_utf8(word).ok()?.replace(',', ".").parse().ok()?;
        let scaled = (value * 255.0).round();
        (0.0..=255.0).contains(&scaled).then_some(scaled as u8)
    })
    .parse(input)
}

pub(super) fn write(
    volume: &Volume,
    out: &mut dyn Write,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<()> {
    let palette = Palette::of(volume, u8::MAX, WRITING, budget)?;
    let Region { min, max } = volume.region().unwrap_or(Region {
        min: [0; 3],
        max: [0; 3],
    });
    let shift = min.map(|it| it.min(0).unsigned_abs());
    let mut size = [0; 3];
    for (axis, side) in size.iter_mut().enumerate() {
        let Some(last) = max[axis]
            .checked_add_unsigned(shift[axis])
            .filter(|&it| it < i32::MAX)
        else {
            let cause = "the model's size does not fit in 31 bits";
            return Err(Error::unrepresentable(cause).within(WRITING));
        };
        *side = last + 1;
    }
    let out = BufWriter::with_capacity(128 << 10, out);
    write_text(volume, &palette, size, shift, out).context(WRITING)?;
    if shift != [0; 3] {
        findings.warn(Warning::Moved(shift));
    }
    Ok(())
}

fn write_text(
    volume: &Volume,
    palette: &Palette,
    [width, height, depth]: [i32; 3],
    shift: [u32; 3],
    mut out: impl Write,
) -> io::Result<()> {
    writeln!(out, "{QEF_MAGIC}\nVersion 0.2\nwww.minddesk.com")?;
    writeln!(out, "{width} {height} {depth}\n{}", palette.colors.len())?;
    for color in &palette.colors {
        // Rounded up, so that readers which truncate get the same byte as those which round.
        let [r, g, b] =
            [color.r, color.g, color.b].map(|it| (f64::from(it) / 255e-6).ceil().min(1e6) / 1e6);
        writeln!(out, "{r:.6} {g:.6} {b:.6}")?;
    }
    for (position, &index) in volume.positions().iter().zip(&palette.indices) {
        let [x, y, z] = std::array::from_fn(|axis| shift[axis].wrapping_add_signed(position[axis]));
        write_integers(&mut out, [x, y, z, index, ALL_FACES], b" ")?;
        out.write_all(b"\n")?;
    }
    out.flush()
}
