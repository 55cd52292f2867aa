//! The arrays of the binary chunk. They are converted only as they are written.

use std::io::{self, Write};

use glam::Affine2;

use crate::color::{converted, in_range, to_linear};
use crate::list::Rows;
use crate::world::transformed_uv;

pub(super) enum Data<'m> {
    Floats(&'m Rows<'m>),
    Colors { rows: &'m Rows<'m>, is_linear: bool },
    Uv(&'m Rows<'m>, Affine2),
    Indices(&'m [u32]),
    ShortIndices(&'m [u32]),
    Png(Vec<u8>),
}

impl Data<'_> {
    pub(super) fn byte_len(&self) -> usize {
        match self {
            Self::Floats(rows) | Self::Colors { rows, .. } | Self::Uv(rows, _) => rows.byte_len(),
            Self::Indices(indices) => 4 * indices.len(),
            Self::ShortIndices(indices) => 2 * indices.len(),
            Self::Png(bytes) => bytes.len(),
        }
    }

    /// Writes it, padded to four bytes.
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match *self {
            Self::Floats(rows) => write_words(bytemuck::cast_slice(&rows.numbers), out),
            Self::Indices(indices) => write_words(indices, out),
            Self::Colors { rows, is_linear } => {
                let convert = if is_linear { in_range } else { to_linear };
                write_each(
                    converted(&rows.numbers, rows.width, convert).map(f32::to_le_bytes),
                    out,
                )
            }
            // glTF counts from the top of a picture, and X3D from its bottom.
            Self::Uv(rows, transform) => {
                let flipped = transformed_uv(rows, transform).flat_map(|[u, v]| [u, 1.0 - v]);
                write_each(flipped.map(f32::to_le_bytes), out)
            }
            Self::ShortIndices(indices) => {
                write_each(indices.iter().map(|&it| (it as u16).to_le_bytes()), out)
            }
            Self::Png(ref bytes) => out.write_all(bytes),
        }?;
        out.write_all(&[0; 3][..self.byte_len().wrapping_neg() % 4])
    }
}

fn write_words(words: &[u32], out: &mut dyn Write) -> io::Result<()> {
    match cfg!(target_endian = "little") {
        true => out.write_all(bytemuck::cast_slice(words)),
        false => write_each(words.iter().map(|word| word.to_le_bytes()), out),
    }
}

fn write_each<const N: usize>(
    mut values: impl Iterator<Item = [u8; N]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut batch = Vec::new();
    loop {
        batch.clear();
        batch.extend(values.by_ref().take(1 << 14));
        if batch.is_empty() {
            return Ok(());
        }
        out.write_all(batch.as_flattened())?;
    }
}
