//! Reading FLVC.

mod grid;
mod input;
mod skip;
mod stream;
mod walker;

use std::borrow::Cow;
use std::fmt;
use std::io::{BufReader, Cursor, Read};
use std::ops::ControlFlow;

pub(crate) use walker::Walker;

use self::stream::{Stream, at_end};
use crate::color::ColorLayout;
use crate::encoding::container;
use crate::error::Context;
use crate::grid::{Form, Window};
use crate::quota::Quota;
use crate::visit;
use crate::{Error, Grid, Header, ReadOptions, Region, Result, Volume, Voxel};

/// The coloured voxels of an FLVC file, which may be gzipped.
///
/// Voxels without attributes are white.
///
/// # Errors
/// If the file is damaged or passes the [`Limits`](crate::Limits), or if it has attributes other
/// than an 8-bit `color` and its `palette_index`: read those with [`decode_volume`].
pub fn decode(bytes: &[u8]) -> Result<Vec<Voxel>> {
    decode_with(bytes, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Voxel>> {
    const CONTEXT: &str = "coloured voxels";
    let mut decoder = open(bytes, options)?;
    decoder.walker.quota.bytes_per_voxel = size_of::<Voxel>() as u64;
    let budget = decoder.walker.quota.budget.clone();
    ColorLayout::only(decoder.header.schema(), CONTEXT)?;
    let mut voxels = Vec::new();
    decoder.for_each_batch(|batch| {
        budget.reserve(&mut voxels, batch.len()).context(CONTEXT)?;
        voxels.extend(batch.voxels());
        Ok(())
    })?;
    Ok(voxels)
}

/// The voxels of an FLVC file, which may be gzipped, with all their attributes.
///
/// They come in the tree's order; [`Volume::normalize`] sorts them by position.
pub fn decode_volume(bytes: &[u8], options: &ReadOptions) -> Result<Volume> {
    open(bytes, options)?.read_to_end()
}

/// An FLVC file, which may be gzipped, as a dense array. See [`write_grid`](crate::write_grid).
///
/// A file that was written from a grid gives that grid, and a [region](ReadOptions::region) is a
/// slice of it. Any other file gives the cells of the region; or else those from 0, or from its
/// lowest voxel if that is below 0. Voxels without attributes are `true`.
///
/// # Errors
/// If the file is damaged or has several attributes, or if the array passes the
/// [`Limits`](crate::Limits).
pub fn read_grid(bytes: &[u8], options: &ReadOptions) -> Result<Grid> {
    open(bytes, options)?.read_grid()
}

/// How much a file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Its voxels.
    pub voxels: u64,
    /// The values of their attributes, positions apart. An ARGB colour is four.
    pub values: u64,
}

/// Decodes every value of an FLVC file, which may be gzipped, and keeps none.
pub fn check(bytes: &[u8], options: &ReadOptions) -> Result<Totals> {
    let decoder = open(bytes, options)?;
    let fields = decoder.header.schema().fields();
    let each: u64 = fields.map(|it| u64::from(it.attribute.cardinality())).sum();
    let mut voxels = 0;
    decoder.for_each_batch(|batch| {
        voxels += batch.len() as u64;
        Ok(())
    })?;
    let values = voxels * each;
    Ok(Totals { voxels, values })
}

fn open<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Decoder<Cursor<Cow<'a, [u8]>>>> {
    let quota = Quota::new(&options.limits, bytes.len());
    let content = zlib::gunzip_if_needed(bytes, &quota.budget).context("gzip")?;
    Decoder::with_quota(Cursor::new(content), quota, options.region)
}

/// Reads FLVC from a stream in batches, in memory that does not grow with the model.
///
/// ```
/// # let file = flvc::encode(&[flvc::Voxel::new([1, 2, 3], flvc::Color::WHITE)])?;
/// let mut decoder = flvc::Decoder::new(&file[..], &Default::default())?;
/// while let Some(batch) = decoder.next_batch()? {
///     assert_eq!(batch.positions(), [[1, 2, 3]]);
///     assert_eq!(batch.get::<u8>("color")?, [255; 4]);
/// }
/// # Ok::<(), flvc::Error>(())
/// ```
pub struct Decoder<R> {
    header: Header,
    stream: Stream<R>,
    walker: Walker,
}

impl<R> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}

impl<R: Read> Decoder<R> {
    /// Reads the header. `reader` must end where the file does, and needs no buffer of its own.
    pub fn new(reader: R, options: &ReadOptions) -> Result<Self> {
        Self::with_quota(reader, Quota::new(&options.limits, 0), options.region)
    }

    pub(crate) fn with_quota(reader: R, quota: Quota, region: Option<Region>) -> Result<Self> {
        let mut reader = BufReader::with_capacity(64 << 10, reader);
        let header = container::decode(&mut reader)?;
        let start = container::encode(&header).len() as u64;
        if header.is_empty() && !at_end(&mut reader)? {
            let cause = "the file is marked as empty, but goes on";
            return Err(Error::invalid(cause)
                .within(container::CONTEXT)
                .at_byte(start));
        }
        Ok(Self {
            walker: Walker::new(&header, quota, region)?,
            stream: Stream::new(reader, start),
            header,
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The next voxels in the tree's order, or `None` once the whole file has been verified.
    pub fn next_batch(&mut self) -> Result<Option<&Volume>> {
        let stream = &mut self.stream;
        self.walker.next_batch(|walker| stream.feed(walker))
    }

    /// All the voxels that have not been read yet.
    pub fn read_to_end(self) -> Result<Volume> {
        let mut stream = self.stream;
        self.walker.read_to_end(|walker| stream.feed(walker))
    }

    /// Hands every remaining batch to `visit`. With the `parallel` feature, another thread
    /// inflates meanwhile.
    pub fn for_each_batch(self, mut visit: impl FnMut(&Volume) -> Result<()> + Send) -> Result<()>
    where
        R: Send,
    {
        let (mut stream, mut walker) = (self.stream, self.walker);
        while !walker.has_all_input() {
            let (visited, inflated) =
                deltapack_core::parallel::join(|| walker.drain(&mut visit), || stream.inflate());
            visited.and(inflated)?;
            stream.hand_over(&mut walker)?;
        }
        walker.drain(&mut visit)
    }

    /// Like [`for_each_batch`](Self::for_each_batch), but `visit` can fail with an error of its
    /// own, or stop early. After a stop, the file's checksum has not been verified.
    ///
    /// ```
    /// use std::io::{self, Write};
    /// use std::ops::ControlFlow;
    ///
    /// # let file = flvc::encode(&[flvc::Voxel::new([1, 2, 3], flvc::Color::WHITE)])?;
    /// flvc::Decoder::new(&file[..], &Default::default())?.try_for_each_batch(|batch| {
    ///     writeln!(io::stdout(), "the first voxel is at {:?}", batch.positions()[0])?;
    ///     io::Result::Ok(ControlFlow::Break(()))
    /// })?;
    /// # io::Result::Ok(())
    /// ```
    pub fn try_for_each_batch<E: From<Error> + Send>(
        self,
        visit: impl FnMut(&Volume) -> std::result::Result<ControlFlow<()>, E> + Send,
    ) -> std::result::Result<(), E>
    where
        R: Send,
    {
        visit::until_stopped(visit, |visit| self.for_each_batch(visit))
    }

    /// All the voxels, of which none may have been read yet.
    pub(crate) fn read_grid(mut self) -> Result<Grid> {
        let (header, quota, region) = (
            self.header.clone(),
            self.walker.quota.clone(),
            self.walker.region,
        );
        let new_grid = |window| Grid::new(header.schema(), header.form, window, &quota.budget);
        let known = Window::of(header.form.map(Form::region), region);
        let declared = Window {
            start: [0; 3],
            size: header.size(),
        };
        let Some(window) = known.or((header.offset() == [0; 3]).then_some(declared)) else {
            let voxels = self.read_to_end()?;
            let mut grid = new_grid(Window::around(voxels.region()))?;
            return grid.scatter(&voxels).map(|()| grid.finish());
        };
        let mut grid = new_grid(window)?;
        // Adding 0 can change one of the reference's floats, so they have no fills.
        if header.is_empty() || header.depth() == 0 || header.has_plain_floats() {
            while let Some(batch) = self.next_batch()? {
                grid.scatter(batch)?;
            }
        } else {
            grid::fill(&mut grid, region.is_some(), &header, self.stream, &quota)?;
        }
        Ok(grid.finish())
    }

    #[cfg(feature = "models")]
    pub(crate) fn set_quota(&mut self, quota: Quota) {
        self.walker.quota = quota;
    }
}
