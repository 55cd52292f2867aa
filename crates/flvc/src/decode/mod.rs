//! Reading FLVC.

mod walker;

use std::fmt;
use std::io::{self, BufReader, Read};

pub(crate) use walker::Walker;

use crate::color::ColorLayout;
use crate::encoding::container;
use crate::error::Context;
use crate::quota::Quota;
use crate::{Error, Header, ReadOptions, Result, Volume, Voxel};

const CONTEXT: &str = "FLVC zlib stream";

/// The inflated bytes that are taken at a time.
const CHUNK: usize = 512 << 10;

/// The coloured voxels of an FLVC file, which may be gzipped.
///
/// Voxels without attributes are white. Attributes other than an 8-bit `color` are an error: read
/// those with a [`Decoder`].
pub fn decode(bytes: &[u8]) -> Result<Vec<Voxel>> {
    decode_with(bytes, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Voxel>> {
    const CONTEXT: &str = "coloured voxels";
    let mut quota = Quota::new(&options.limits, bytes.len());
    quota.bytes_per_voxel = size_of::<Voxel>() as u64;
    let budget = quota.budget.clone();
    let bytes = zlib::gunzip_if_needed(bytes, &budget).context("gzip")?;
    let decoder = Decoder::with_quota(&*bytes, quota)?;
    ColorLayout::only(decoder.header.schema(), CONTEXT)?;
    let mut voxels = Vec::new();
    decoder.for_each_batch(|batch| {
        budget.reserve(&mut voxels, batch.len()).context(CONTEXT)?;
        voxels.extend(batch.voxels());
        Ok(())
    })?;
    Ok(voxels)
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
        Self::with_quota(reader, Quota::new(&options.limits, 0))
    }

    pub(crate) fn with_quota(reader: R, quota: Quota) -> Result<Self> {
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
            walker: Walker::new(&header, quota)?,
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

/// Reads until `buffer` is full or the input ends, and returns how much was read.
pub(crate) fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut len = 0;
    while len < buffer.len() {
        match reader.read(&mut buffer[len..]) {
            Ok(0) => break,
            Ok(read) => len += read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(len)
}
