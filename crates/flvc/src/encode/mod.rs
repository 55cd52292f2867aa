//! Writing FLVC: voxels become Morton keys, sorted keys become levels, and levels the stream.

mod compress;
mod context;
mod grid;
mod items;
mod leaves;
mod level;
mod placement;
mod runs;
mod sort;
mod subtree;
mod tree;

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use deltapack_core::Budget;

use self::context::CONTEXT;
use self::items::Items;
#[cfg(feature = "models")]
pub(crate) use self::placement::MAX_SIZE;
use self::subtree::Piece;
use crate::encoding::container;
use crate::error::Context;
use crate::grid::Form;
#[cfg(feature = "models")]
use crate::sink::{Lazy, Sink};
use crate::{Bounds, Error, GridView, Header, Region, Result, Schema, Volume, Voxel, WriteOptions};

/// Up to this many voxels, each placement of the tree is tried. Beyond it, only the first.
const MAX_TRIAL_VOXELS: usize = 1 << 17;

/// The FLVC file of coloured voxels, given in any order. The last one at a position stays.
///
/// # Errors
/// If the voxels span more than 2<sup>21</sup> cells on an axis.
pub fn encode(voxels: &[Voxel]) -> Result<Vec<u8>> {
    encode_with(voxels, &WriteOptions::default())
}

/// Like [`encode`], with options.
pub fn encode_with(voxels: &[Voxel], options: &WriteOptions) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(Schema::color(), options);
    for batch in voxels.chunks(Volume::batch_len(&encoder.schema)) {
        encoder.push(&batch.iter().copied().collect())?;
    }
    encoder.finish(Vec::new())
}

/// The FLVC file of voxels with any attributes. [`decode_volume`](crate::decode_volume) reads it.
///
/// ```
/// let volume = flvc::Volume::from_positions(vec![[0, 0, 0], [0, 0, 1]])
///     .with_attribute("heat", 1, &[20.5f32, 21.0])?;
/// let file = flvc::encode_volume(&volume, &Default::default())?;
/// let back = flvc::decode_volume(&file, &Default::default())?;
/// assert_eq!(back.get::<f32>("heat")?, [20.5, 21.0]);
/// # Ok::<(), flvc::Error>(())
/// ```
///
/// # Errors
/// As for [`Encoder::push`].
pub fn encode_volume(volume: &Volume, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(volume.schema().clone(), options);
    encoder.push(volume)?;
    encoder.finish(Vec::new())
}

/// Writes a dense array as FLVC, and returns the writer. [`read_grid`](crate::read_grid) gives the
/// same array back, bit for bit. The tree lies at offset 0, whatever [`WriteOptions::bounds`] says.
///
/// ```
/// use flvc::{GridView, ReadOptions, Region};
///
/// let mut labels = vec![0u16; 4 * 5 * 6];
/// labels[(1 * 5 + 2) * 6 + 3] = 700;
/// let view = GridView::new(&labels, &[4, 5, 6])?;
/// let file = flvc::write_grid(&view, Vec::new(), &Default::default())?;
///
/// let grid = flvc::read_grid(&file, &Default::default())?;
/// assert_eq!((grid.shape(), grid.values()?), (vec![4, 5, 6], &labels[..]));
///
/// let row = ReadOptions::default().with_region(Region { min: [1, 2, 2], max: [1, 2, 4] });
/// assert_eq!(flvc::read_grid(&file, &row)?.values::<u16>()?, [0, 700, 0]);
/// # Ok::<(), flvc::Error>(())
/// ```
///
/// # Errors
/// If a side has more than 2<sup>21</sup> cells.
pub fn write_grid<W: Write>(grid: &GridView, writer: W, options: &WriteOptions) -> Result<W> {
    let output = write_plain_grid(
        grid,
        options.sink(writer),
        options.level,
        &Budget::unlimited(),
    )?;
    output.finish().context(CONTEXT)
}

/// Like [`write_grid`], but leaves gzip to the caller.
pub(crate) fn write_plain_grid<W: Write>(
    grid: &GridView,
    writer: W,
    level: u8,
    budget: &Budget,
) -> Result<W> {
    let header = |is_empty| Header::of_grid(grid.form, is_empty, grid.schema.clone());
    let mut pieces = Vec::new();
    if !grid.form.size.contains(&0) {
        placement::check(
            grid.form.region(),
            grid.schema.position_type(),
            Bounds::Tight,
        )?;
        pieces = grid::build(&header(false), grid, budget)?;
    }
    write_pieces(&header(pieces.is_empty()), pieces, level, writer)
}

/// Collects voxels with any attributes, in any order, and writes them as FLVC.
///
/// It keeps 12 bytes a voxel, and the voxel's values if they take more than 4.
pub struct Encoder {
    schema: Schema,
    options: WriteOptions,
    budget: Arc<Budget>,
    items: Items,
    region: Option<Region>,
    /// The array that the voxels lie in, if the file is to keep it.
    pub(crate) form: Option<Form>,
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder")
            .field("schema", &self.schema)
            .finish_non_exhaustive()
    }
}

impl Encoder {
    /// An encoder for voxels with the attributes of `schema`.
    pub fn new(schema: Schema, options: &WriteOptions) -> Self {
        Self::with_budget(schema, options, Arc::new(Budget::unlimited()))
    }

    pub(crate) fn with_budget(schema: Schema, options: &WriteOptions, budget: Arc<Budget>) -> Self {
        Self {
            items: Items::new(schema.stride()),
            schema,
            options: options.clone(),
            budget,
            region: None,
            form: None,
        }
    }

    /// The memory that is kept for each voxel pushed.
    #[cfg(feature = "models")]
    pub(crate) fn bytes_per_voxel(&self) -> usize {
        self.items.bytes_per_voxel()
    }

    /// Adds voxels. One at a position that is already taken replaces the earlier one.
    ///
    /// # Errors
    /// If they have another schema, if a coordinate does not fit the type of
    /// `position`, or if all the voxels together span more than 2<sup>21</sup> cells on an axis.
    pub fn push(&mut self, voxels: &Volume) -> Result<()> {
        if *voxels.schema() != self.schema {
            let cause = "the voxels have other attributes than the encoder";
            return Err(Error::invalid(cause).within(CONTEXT));
        }
        if let Some(region) = Region::around(self.region, voxels.positions()) {
            placement::check(region, self.schema.position_type(), self.options.bounds)?;
            self.items.extend(voxels, &self.budget)?;
            self.region = Some(region);
        }
        Ok(())
    }

    /// Writes the file and returns the writer.
    pub fn finish<W: Write>(self, writer: W) -> Result<W> {
        let output = self.options.sink(writer);
        self.finish_plain(output)?.finish().context(CONTEXT)
    }

    /// Like [`finish`](Self::finish), but leaves gzip to the caller.
    pub(crate) fn finish_plain<W: Write>(self, mut writer: W) -> Result<W> {
        let mut headers = self.placements();
        if headers.len() == 1 {
            let header = headers.remove(0);
            return write(&header, self.items, &self.options, &self.budget, writer);
        }
        let files = deltapack_core::parallel::map(headers, |header| {
            let items = self.items.duplicate(&self.budget)?;
            write(&header, items, &self.options, &self.budget, Vec::new())
        });
        let files = files.into_iter().collect::<Result<Vec<_>>>()?;
        let smallest = files.into_iter().min_by_key(Vec::len).unwrap_or_default();
        writer.write_all(&smallest).context(CONTEXT)?;
        Ok(writer)
    }

    /// The header and the uncompressed stream, at the first placement.
    pub(crate) fn into_stream(self) -> Result<(Header, Vec<u8>)> {
        let header = self.placements().remove(0);
        let pieces = tree::build(&header, self.items, self.options.bounds, &self.budget)?;
        Ok((header, pieces.concat()))
    }

    /// The headers that are worth trying: at least one.
    fn placements(&self) -> Vec<Header> {
        let holds_all = |form: &Form| {
            (self.region.iter())
                .all(|it| form.region().contains(it.min) && form.region().contains(it.max))
        };
        if let Some(form) = self.form.filter(holds_all) {
            return vec![Header::of_grid(
                form,
                self.region.is_none(),
                self.schema.clone(),
            )];
        }
        let mut headers = placement::candidates(self.region, self.options.bounds, &self.schema);
        if self.items.len() > MAX_TRIAL_VOXELS || self.options.level == 0 {
            headers.truncate(1);
        }
        headers
    }
}

#[cfg(feature = "models")]
impl Sink for Encoder {
    fn push(&mut self, batch: &Volume) -> Result<()> {
        Self::push(self, batch)
    }

    /// Each block is filled by an encoder of its own, on any thread.
    fn push_lazy(&mut self, voxels: &Lazy) -> Result<()> {
        use items::BLOCK_LEN;
        if voxels.len <= BLOCK_LEN || !self.items.hold_their_records() {
            return voxels.for_each_batch(0..voxels.len, |batch| self.push(batch));
        }
        let starts = (0..voxels.len).step_by(BLOCK_LEN).collect();
        let parts = deltapack_core::parallel::map(starts, |start: usize| -> Result<_> {
            let range = start..voxels.len.min(start + BLOCK_LEN);
            let mut part =
                Self::with_budget(self.schema.clone(), &self.options, self.budget.clone());
            part.items
                .blocks
                .push(self.budget.vec(range.len()).context(CONTEXT)?);
            voxels.for_each_batch(range, |batch| part.push(batch))?;
            Ok(part)
        });
        for part in parts {
            let Self { items, region, .. } = part?;
            if let Some(region) =
                region.and_then(|it| Region::around(self.region, &[it.min, it.max]))
            {
                placement::check(region, self.schema.position_type(), self.options.bounds)?;
                self.region = Some(region);
            }
            self.items.blocks.extend(items.blocks);
        }
        Ok(())
    }
}

fn write<W: Write>(
    header: &Header,
    items: Items,
    options: &WriteOptions,
    budget: &Budget,
    writer: W,
) -> Result<W> {
    let pieces = tree::build(header, items, options.bounds, budget)?;
    write_pieces(header, pieces, options.level, writer)
}

fn write_pieces<W: Write>(
    header: &Header,
    pieces: Vec<Piece>,
    level: u8,
    mut writer: W,
) -> Result<W> {
    let header_bytes = container::encode(header);
    writer.write_all(&header_bytes).context(CONTEXT)?;
    if header.is_empty() {
        return Ok(writer);
    }
    compress::write(pieces, level, writer).context(CONTEXT)
}
