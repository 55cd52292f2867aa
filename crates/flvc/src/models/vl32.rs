//! VL32: for each voxel x, y and z as big-endian `i32`, then A, R, G and B. Alpha 0 is no voxel.

use std::io::{Read, Write};

use super::emitter::Emitter;
use super::palette::too_transparent;
use crate::color::ColorLayout;
use crate::error::Context;
use crate::{Color, Error, ErrorKind, Result, Schema, Volume, Voxel};

const READING: &str = "VL32 voxel";
const WRITING: &str = "writing VL32";

/// x, y, z and the colour.
type Record = [[u8; 4]; 4];

/// The records that are read or written at a time.
const BUFFER_LEN: usize = 1 << 14;

pub(super) fn read(mut reader: impl Read, out: &mut Emitter) -> Result<()> {
    const BUFFER_BYTES: usize = BUFFER_LEN * size_of::<Record>();
    let (mut buffer, mut offset) = (vec![0; BUFFER_BYTES], 0);
    loop {
        let len = crate::decode::fill(&mut reader, &mut buffer).context(READING)?;
        let (records, partial) = buffer[..len].as_chunks::<{ size_of::<Record>() }>();
        offset += size_of_val(records) as u64;
        if !partial.is_empty() {
            return Err(Error::new(READING, ErrorKind::Truncated).at_byte(offset));
        }
        // Empty records count too, or an endless run of them would never reach a limit.
        out.quota
            .admit(READING, offset / size_of::<Record>() as u64)?;
        emit(bytemuck::cast_slice(records), out)?;
        if len < BUFFER_BYTES {
            return Ok(());
        }
    }
}

fn emit(records: &[Record], out: &mut Emitter) -> Result<()> {
    let position = |&[x, y, z, _]: &Record| [x, y, z].map(i32::from_be_bytes);
    let is_voxel = |[.., [alpha, ..]]: &&Record| *alpha != 0;
    let batch = &mut out.batch;
    if records.iter().filter(is_voxel).count() == records.len() {
        batch.positions.extend(records.iter().map(position));
        batch.records.resize(4 * records.len(), 0);
        for (color, record) in batch.records.as_chunks_mut().0.iter_mut().zip(records) {
            *color = record[3];
        }
    } else {
        for record in records.iter().filter(is_voxel) {
            out.push(position(record), Color::from_argb(record[3]))?;
        }
    }
    out.flush()
}

/// Whether `bytes`, which gave `error` as gzip, could be VL32 as they are.
pub(super) fn may_be_plain(bytes: &[u8], error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Invalid(_)) && bytes.len().is_multiple_of(size_of::<Record>())
}

pub(super) struct Writer<W> {
    inner: W,
    layout: ColorLayout,
    buffer: Vec<Record>,
}

impl<W: Write> Writer<W> {
    pub(super) fn new(inner: W, schema: &Schema) -> Result<Self> {
        Ok(Self {
            inner,
            layout: ColorLayout::only(schema, WRITING)?,
            buffer: Vec::new(),
        })
    }

    pub(super) fn write(&mut self, volume: &Volume) -> Result<()> {
        match self.layout {
            ColorLayout::Argb(_) => {
                let colors = volume.records.as_chunks().0;
                self.write_colors(volume, |range| colors[range].iter().copied())
            }
            layout => self.write_colors(volume, |range| {
                range.map(|index| layout.read(volume.record(index)).argb())
            }),
        }
    }

    fn write_colors<I: Iterator<Item = [u8; 4]>>(
        &mut self,
        volume: &Volume,
        colors: impl Fn(std::ops::Range<usize>) -> I,
    ) -> Result<()> {
        let mut start = 0;
        // A batch, which is a few voxels longer than the buffer, should make one write.
        for positions in volume.positions().chunks(2 * BUFFER_LEN) {
            let colors = colors(start..start + positions.len());
            start += positions.len();
            let mut least_alpha = u8::MAX;
            self.buffer.clear();
            self.buffer
                .extend(positions.iter().zip(colors).map(|(position, color)| {
                    least_alpha = least_alpha.min(color[0]);
                    let [x, y, z] = position.map(i32::to_be_bytes);
                    [x, y, z, color]
                }));
            let is_invisible = |voxel: &Voxel| voxel.color.a == 0;
            if least_alpha == 0
                && let Some(voxel) = volume.voxels().find(is_invisible)
            {
                return Err(too_transparent(voxel, WRITING));
            }
            let bytes = bytemuck::cast_slice(&self.buffer);
            self.inner.write_all(bytes).context(WRITING)?;
        }
        Ok(())
    }
}
