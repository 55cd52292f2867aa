//! binvox: a text header, then (value, count) pairs of bytes with y fastest, then z, then x.

use nom::bytes::complete::{tag, tag_no_case};
use nom::character::complete::{multispace0, space1, u32 as decimal};
use nom::combinator::{opt, verify};
use nom::number::complete::{double, u8 as byte};
use nom::sequence::{delimited, preceded};

use super::cursor::{Cursor, cells, end_of_line, rest_of_line, triple};
use super::emitter::Emitter;
use super::warning::Warning;
use crate::format::BINVOX_MAGIC;
use crate::{BinvoxOrder, Color, Error, Result};

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let mut cursor = Cursor::text(bytes, "binvox header");
    let size @ [_, second, third] = header(&mut cursor, out)?;
    let [depth, height] = match out.options.binvox_order {
        Some(BinvoxOrder::Xyz) => [third, second],
        Some(BinvoxOrder::Xzy) | None => [second, third],
    }
    .map(u64::from);
    (cursor.context, cursor.in_text) = ("binvox runs", false);

    let mut voxels = 0;
    for_each_run(cursor, cells(size), |_, run| {
        voxels += run.end - run.start;
        Ok(())
    })?;
    out.quota.admit(cursor.context, voxels)?;

    out.findings.declare([size[0], height as u32, depth as u32]);

    let is_guess = out.options.binvox_order.is_none() && depth != height;
    let rest = for_each_run(cursor, cells(size), |value, mut run| {
        if value > 1 {
            out.findings.warn(Warning::LabelsDropped);
        }
        // The two orders agree only on the start of each slice.
        if is_guess
            && run
                .clone()
                .any(|cell| cell % (depth * height) >= depth.min(height))
        {
            out.findings.warn(Warning::BinvoxOrderGuessed);
        }
        run.try_for_each(|cell| {
            let position = [cell / height / depth, cell % height, cell / height % depth];
            out.push(position.map(|it| it as i32), Color::WHITE)
        })
    })?;
    out.findings.ignore(rest.trim_ascii());
    Ok(())
}

/// The three sizes, in the order of the file.
fn header(cursor: &mut Cursor, out: &mut Emitter) -> Result<[u32; 3]> {
    let magic = (
        opt(tag("\u{feff}")),
        multispace0,
        tag_no_case(BINVOX_MAGIC),
        space1,
    );
    let version = cursor.expect("`#binvox 1`", delimited(magic, decimal, end_of_line))?;
    if !(1..=2).contains(&version) {
        let cause = format!("version {version} is unknown; 1 and 2 are read");
        return Err(Error::unsupported(cause)
            .within(cursor.context)
            .at(cursor.place()));
    }
    let keyword = |name| (tag_no_case(name), space1);
    let mut size = None;
    loop {
        cursor.attempt(multispace0);
        if cursor.attempt((tag_no_case("data"), end_of_line)).is_some() {
            return size.ok_or_else(|| cursor.invalid("there is no `dim` line before the data"));
        } else if cursor.attempt(keyword("dim")).is_some() {
            let fits = |size: &[u32; 3]| size.iter().all(|&side| i32::try_from(side).is_ok());
            size = Some(cursor.expect("three sizes below 2^31", verify(triple(decimal), fits))?);
            cursor.expect("the end of the line", end_of_line)?;
        } else {
            // Comments and other writers' keywords are passed over.
            let shift = cursor.attempt(preceded(keyword("translate"), triple(double)));
            let scale = cursor.attempt(preceded(keyword("scale"), double));
            if shift.is_some_and(|it| it != [0.0; 3]) || scale.is_some_and(|it| it != 1.0) {
                out.findings.warn(Warning::TransformDropped);
            }
            cursor.read(rest_of_line)?;
            if cursor.rest.is_empty() {
                return Err(cursor.truncated());
            }
        }
    }
}

/// Visits the value and the cells of each run that is not empty, and returns what follows the runs.
fn for_each_run<'a>(
    mut cursor: Cursor<'a>,
    cells: u128,
    mut visit: impl FnMut(u8, std::ops::Range<u64>) -> Result<()>,
) -> Result<&'a [u8]> {
    let mut start = 0;
    while u128::from(start) < cells {
        let pair = cursor;
        let (value, count) = cursor.read((byte, byte))?;
        let end = start + u64::from(count);
        if u128::from(end) > cells {
            return Err(pair.invalid("a run passes the end of the grid"));
        } else if value != 0 {
            visit(value, start..end)?;
        }
        start = end;
    }
    Ok(cursor.rest)
}
