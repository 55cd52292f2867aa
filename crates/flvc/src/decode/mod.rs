//! Reading FLVC.

mod input;
mod skip;
mod walker;

use std::borrow::Cow;
use std::fmt;
use std::io::{BufReader, Cursor, Read};
use std::ops::ControlFlow;

pub(crate) use walker::Walker;

use crate::color::ColorLayout;
use crate::encoding::container;
use crate::error::Context;
use crate::fill::fill;
use crate::quota::Quota;
use crate::visit;
use crate::{Error, Header, ReadOptions, Region, Result, Volume, Voxel};

const CONTEXT: &str = "FLVC zlib stream";

/// The inflated bytes that are taken at a time.
const CHUNK: usize = 512 << 10;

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
            stream: Stream {
                reader: Some(zlib::Reader::new(reader, zlib::Container::Zlib, u64::MAX)),
                start,
                chunk: Vec::new(),
            },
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

    #[cfg(feature = "models")]
    pub(crate) fn set_quota(&mut self, quota: Quota) {
        self.walker.quota = quota;
    }
}

/// The zlib stream, a chunk at a time.
struct Stream<R> {
    /// `None` after the end.
    reader: Option<zlib::Reader<BufReader<R>>>,
    /// The stream's offset in the file.
    start: u64,
    chunk: Vec<u8>,
}

impl<R: Read> Stream<R> {
    fn inflate(&mut self) -> Result<()> {
        let Some(reader) = &mut self.reader else {
            return Err(Error::invalid("it is read again after an error").within(CONTEXT));
        };
        self.chunk.resize(CHUNK, 0);
        let read = fill(reader, &mut self.chunk).context(CONTEXT);
        let len = read.map_err(|error| error.offset_by(self.start))?;
        self.chunk.truncate(len);
        if let Some(reader) = self.reader.take_if(|_| len < CHUNK)
            && !at_end(&mut reader.into_inner())?
        {
            return Err(Error::invalid("other bytes follow its end").within(CONTEXT));
        }
        Ok(())
    }

    fn hand_over(&self, walker: &mut Walker) -> Result<()> {
        match self.chunk.len() {
            CHUNK => walker.feed(&self.chunk),
            _ => walker.feed_last(&self.chunk),
        }
    }

    fn feed(&mut self, walker: &mut Walker) -> Result<()> {
        self.inflate()?;
        self.hand_over(walker)
    }
}

/// Reading to the end also lets a gzip layer underneath verify its checksum.
fn at_end(reader: &mut impl Read) -> Result<bool> {
    Ok(fill(reader, &mut [0]).context(CONTEXT)? == 0)
}
