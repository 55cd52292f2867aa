//! VL32: for each voxel x, y and z as big-endian `i32`, then A, R, G and B. Alpha 0 is no voxel.

use std::io::{Read, Write};

use deltapack_core::parallel;

use super::palette::too_transparent;
use crate::color::ColorLayout;
use crate::error::Context;
use crate::fill::fill;
use crate::quota::Quota;
use crate::{Error, ErrorKind, Result, Schema, Volume, Voxel};

const READING: &str = "VL32 voxel";
pub(super) const WRITING: &str = "writing VL32";

/// x, y, z and the colour.
type Record = [[u8; 4]; 4];
const RECORD_BYTES: usize = size_of::<Record>();

/// The records that are read or written at a time.
const BUFFER_LEN: usize = 1 << 15;

/// Visits the voxels in batches, while another thread reads ahead.
pub(super) fn read(
    reader: impl Read + Send,
    quota: &Quota,
    mut visit: impl FnMut(&Volume) -> Result<()> + Send,
) -> Result<()> {
    let mut source = Source {
        reader,
        buffer: vec![Record::default(); BUFFER_LEN],
        records: 0,
    };
    let mut batch = Volume::empty(Schema::color());
    let mut next = batch.clone();
    let mut more = source.read(&mut batch, quota)?;
    while more {
        let (visited, read) = parallel::join(|| visit(&batch), || source.read(&mut next, quota));
        more = visited.and(read)?;
        std::mem::swap(&mut batch, &mut next);
    }
    visit(&batch)
}

struct Source<R> {
    reader: R,
    buffer: Vec<Record>,
    /// How many have been read.
    records: u64,
}

impl<R: Read> Source<R> {
    /// Replaces `batch` with the next voxels, and returns whether more may follow.
    fn read(&mut self, batch: &mut Volume, quota: &Quota) -> Result<bool> {
        let len =
            fill(&mut self.reader, bytemuck::cast_slice_mut(&mut self.buffer)).context(READING)?;
        let count = len / RECORD_BYTES;
        self.records += count as u64;
        if count * RECORD_BYTES < len {
            let offset = self.records * RECORD_BYTES as u64;
            return Err(Error::new(READING, ErrorKind::Truncated).at_byte(offset));
        }
        // Empty records count too, or an endless run of them would never reach a limit.
        quota.admit(READING, self.records)?;

        batch.positions.resize(count, [0; 3]);
        batch.records.resize(4 * count, 0);
        let (positions, colors) = (&mut batch.positions[..], batch.records.as_chunks_mut().0);
        let mut voxels = 0;
        for &[x, y, z, color] in &self.buffer[..count] {
            positions[voxels] = [x, y, z].map(i32::from_be_bytes);
            colors[voxels] = color;
            voxels += usize::from(color[0] != 0);
        }
        batch.positions.truncate(voxels);
        batch.records.truncate(4 * voxels);
        Ok(count == BUFFER_LEN)
    }
}

pub(super) struct Writer<W> {
    inner: W,
    layout: ColorLayout,
    buffer: Vec<Record>,
}

impl<W: Write> Writer<W> {
    pub(super) fn new(inner: W, schema: &Schema) -> Self {
        Self {
            inner,
            layout: ColorLayout::of(schema),
            buffer: Vec::new(),
        }
    }

    pub(super) fn write(&mut self, volume: &Volume) -> Result<()> {
        match self.layout {
            ColorLayout::Argb(_) if volume.schema().stride() == 4 => {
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
        for positions in volume.positions().chunks(BUFFER_LEN) {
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
