//! Cube World: a size, then RGB for every cell with x fastest, then y. Black is no voxel.

use super::cursor::{Cursor, cells, size};
use super::emitter::Emitter;
use crate::{Color, Result};

pub(super) fn read(bytes: &[u8], out: &mut Emitter) -> Result<()> {
    let mut cursor = Cursor::binary(bytes, "CUB size");
    let size @ [width, height, _] = cursor.read(size)?;
    if size.iter().any(|&side| i32::try_from(side).is_err()) {
        return Err(cursor.invalid("a side is past the range of 32-bit coordinates"));
    }
    cursor.context = "CUB cells";
    let colors = cursor.array(cells(size), 3)?.as_chunks::<3>().0;
    let voxels = || (0u64..).zip(colors).filter(|(_, rgb)| **rgb != [0; 3]);
    out.quota.admit(cursor.context, voxels().count() as u64)?;
    out.findings.declare(size);
    let (width, height) = (u64::from(width), u64::from(height));
    for (cell, &[r, g, b]) in voxels() {
        let position = [cell % width, cell / width % height, cell / width / height];
        out.push(position.map(|it| it as i32), Color::rgb(r, g, b))?;
    }
    out.findings.ignore(cursor.rest);
    Ok(())
}
