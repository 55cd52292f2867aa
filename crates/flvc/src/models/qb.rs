//! Qubicle Binary: flags, then matrices of z-slices, plain or run-length coded.

use nom::combinator::map_opt;
use nom::multi::length_data;
use nom::number::complete::{le_i32, le_u8, le_u32};
use nom::{IResult, Parser};

use super::cursor::{Cursor, cells, size};
use super::emitter::Emitter;
use crate::{Color, Result};

/// In a run-length slice, the word before a count and a colour.
const RUN: u32 = 2;
/// The word that ends such a slice.
const END_OF_SLICE: u32 = 6;

struct Header {
    bgra: bool,
    right_handed: bool,
    run_length: bool,
    /// Whether alpha says which faces show, and so only whether there is a voxel.
    face_mask: bool,
    matrices: u32,
}

/// Voxels of one colour that follow one another in a slice.
struct Run {
    /// The slice's lowest corner.
    origin: [i32; 3],
    width: u64,
    cells: std::ops::Range<u64>,
    color: Color,
}

/// What a pass over the matrices finds.
struct Extent<'a> {
    /// The lowest and the highest z of all their boxes.
    low: i32,
    high: i32,
    /// What follows the last.
    rest: &'a [u8],
}

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let mut cursor = Cursor::binary(bytes, "QB header");
    let header = header(&mut cursor)?;
    cursor.context = "QB matrix";

    // Twelve bytes can declare 2^32 voxels, so all are counted before any is made.
    let mut voxels = 0u64;
    let extent = header.for_each_run(cursor, |run| {
        voxels = voxels.saturating_add(run.cells.end - run.cells.start);
        Ok(())
    })?;
    out.quota.admit(cursor.context, voxels)?;

    // The matrices are placed first and the whole scene is mirrored, or its parts would come apart.
    let mirror = extent.low.wrapping_add(extent.high);
    header.for_each_run(cursor, |mut run| {
        let [x, y, z] = run.origin;
        let z = if header.right_handed {
            mirror.wrapping_sub(z)
        } else {
            z
        };
        run.cells.try_for_each(|cell| {
            let (column, row) = ((cell % run.width) as i32, (cell / run.width) as i32);
            out.push([x.wrapping_add(column), y.wrapping_add(row), z], run.color)
        })
    })?;
    out.findings.ignore(extent.rest);
    Ok(())
}

fn header(cursor: &mut Cursor) -> Result<Header> {
    fn flag(input: &[u8]) -> IResult<&[u8], bool> {
        map_opt(le_u32, |word| (word <= 1).then_some(word == 1)).parse(input)
    }
    // Writers put their own versions here, over one and the same layout.
    let mut fields = cursor.part(24, cursor.context)?;
    fields.read(le_u32)?;
    Ok(Header {
        bgra: fields.expect("0 or 1 for the colour format", flag)?,
        right_handed: fields.expect("0 or 1 for the z axis", flag)?,
        run_length: fields.expect("0 or 1 for the compression", flag)?,
        face_mask: fields.expect("0 or 1 for the visibility mask", flag)?,
        matrices: fields.read(le_u32)?,
    })
}

impl Header {
    /// Visits the runs of every matrix, where they are stored.
    fn for_each_run<'a>(
        &self,
        mut cursor: Cursor<'a>,
        mut visit: impl FnMut(Run) -> Result<()>,
    ) -> Result<Extent<'a>> {
        let (mut low, mut high) = (i32::MAX, i32::MIN);
        for _ in 0..self.matrices {
            let start = cursor;
            let (_name, size, corner) =
                cursor.read((length_data(le_u8), size, (le_i32, le_i32, le_i32)))?;
            let corner @ [x, y, z]: [i32; 3] = corner.into();
            let last =
                |axis: usize| corner[axis].checked_add_unsigned(size[axis].saturating_sub(1));
            if (0..3).any(|axis| last(axis).is_none()) {
                return Err(start.invalid("it reaches past the range of 32-bit coordinates"));
            }
            if cells(size) == 0 && !self.run_length {
                continue;
            }
            let [width, height, depth] = size;
            if cells(size) > 0 {
                (low, high) = (low.min(z), high.max(z.wrapping_add_unsigned(depth - 1)));
            }
            for slice in 0..depth {
                let origin = [x, y, z.wrapping_add_unsigned(slice)];
                self.slice(
                    &mut cursor,
                    origin,
                    [width, height].map(u64::from),
                    &mut visit,
                )?;
            }
        }
        let rest = cursor.rest;
        Ok(Extent { low, high, rest })
    }

    fn slice(
        &self,
        cursor: &mut Cursor,
        origin: [i32; 3],
        [width, height]: [u64; 2],
        visit: &mut impl FnMut(Run) -> Result<()>,
    ) -> Result<()> {
        let mut start = 0u64;
        while self.run_length || start < width * height {
            let entry = *cursor;
            let (count, word) = match cursor.read(le_u32)? {
                END_OF_SLICE if self.run_length => break,
                RUN if self.run_length => cursor.read((le_u32, le_u32))?,
                word => (1, word),
            };
            let cells = start..start.saturating_add(count.into());
            start = cells.end;
            let Some(color) = self.color(word) else {
                continue;
            };
            if cells.end > width * height {
                return Err(entry.invalid("a run passes the end of its slice"));
            }
            visit(Run {
                origin,
                width,
                cells,
                color,
            })?;
        }
        Ok(())
    }

    fn color(&self, word: u32) -> Option<Color> {
        let [first, g, third, alpha] = word.to_le_bytes();
        let (r, b) = if self.bgra {
            (third, first)
        } else {
            (first, third)
        };
        (alpha != 0).then_some(Color::rgba(
            r,
            g,
            b,
            if self.face_mask { 255 } else { alpha },
        ))
    }
}
