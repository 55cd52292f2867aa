//! Writing a file block by block.

use std::borrow::Cow;
use std::io::{self, BufReader, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::{fmt, mem, slice};

use deltapack_core::Budget;
use zlib::Sink;

use super::losses::Losses;
use crate::{Block, Error, Format, Result, Rounding, WriteOptions, binary, text};

const BUFFER_LEN: usize = 128 << 10;

/// Writes BinaryCIF or CIF text block by block, with the same result as [`write`](crate::write).
///
/// Text goes out as it comes. BinaryCIF states its number of blocks first, so they wait, encoded,
/// in a spool until [`finish`](Self::finish): in memory, or in what
/// [`with_spool`](Self::with_spool) is given.
///
/// ```
/// use binarycif::{Blocks, ReadOptions, WriteOptions, Writer};
///
/// let text = "data_ALA _chem_comp.type peptide  data_HOH _chem_comp.type water";
/// let mut writer = Writer::new(Vec::new(), &WriteOptions::default());
/// for block in Blocks::new(text.as_bytes(), &ReadOptions::default())? {
///     let block = block?;
///     if block.name() != "HOH" {
///         writer.write(&block)?;
///     }
/// }
/// assert_eq!(binarycif::decode(&writer.finish()?)?.blocks().len(), 1);
/// # Ok::<(), binarycif::Error>(())
/// ```
pub struct Writer<W: Write, S = Cursor<Vec<u8>>> {
    out: BufWriter<Sink<W>>,
    options: WriteOptions,
    spool: S,
    spooled: u64,
    /// The latest blocks, which have not gone to the spool. A file of one block never needs it.
    latest: Packed,
}

/// Blocks as they stand in a file.
#[derive(Default)]
pub(super) struct Packed {
    bytes: Vec<u8>,
    count: usize,
    losses: Losses,
}

impl Packed {
    pub(super) fn add(
        &mut self,
        block: Cow<'_, Block<'_>>,
        options: &WriteOptions,
        budget: &Budget,
    ) -> Result<()> {
        let block = &*self.prepare(block, options)?;
        match options.format {
            Format::Text => text::write_block(block, &mut self.bytes, options.dialect, budget)?,
            Format::Binary => {
                let bytes = binary::encode_blocks(slice::from_ref(block), options)?;
                budget.charge_len(bytes.len())?;
                match self.bytes.is_empty() {
                    true => self.bytes = bytes,
                    false => self.bytes.extend_from_slice(&bytes),
                }
            }
        }
        self.count(block, options);
        Ok(())
    }

    fn prepare<'b, 'a>(
        &mut self,
        mut block: Cow<'b, Block<'a>>,
        options: &WriteOptions,
    ) -> Result<Cow<'b, Block<'a>>> {
        if block.has_joined() {
            block.to_mut().split_loops();
        }
        if !options.decimals.is_empty() {
            let rounding = block.to_mut().round(&options.decimals)?;
            self.losses.rounding.merge(rounding);
        }
        Ok(block)
    }

    fn count(&mut self, block: &Block<'_>, options: &WriteOptions) {
        self.count += 1;
        self.losses.add(block, options);
    }
}

impl<W: Write> Writer<W> {
    /// Starts a file. `out` needs no buffer of its own.
    pub fn new(out: W, options: &WriteOptions) -> Self {
        Self::with_spool(out, Cursor::default(), options)
    }
}

impl<W: Write, S: Read + Write + Seek> Writer<W, S> {
    /// Like [`new`](Writer::new), with a spool such as a temporary file. It takes as many bytes as
    /// the BinaryCIF does before any gzip.
    pub fn with_spool(out: W, spool: S, options: &WriteOptions) -> Self {
        Self {
            out: BufWriter::with_capacity(BUFFER_LEN, options.sink(out)),
            options: options.clone(),
            spool,
            spooled: 0,
            latest: Packed::default(),
        }
    }

    /// Adds a block.
    ///
    /// # Errors
    ///
    /// As for [`encode_with`](crate::encode_with). Text may then hold a part of the block.
    pub fn write(&mut self, block: &Block<'_>) -> Result<()> {
        self.put(Cow::Borrowed(block))
    }

    pub(super) fn put(&mut self, block: Cow<'_, Block<'_>>) -> Result<()> {
        if self.options.format == Format::Text {
            let block = &*self.latest.prepare(block, &self.options)?;
            let budget = Budget::for_file(Some(block.max_text_len.unwrap_or(u64::MAX)), 0);
            text::write_block(block, &mut self.out, self.options.dialect, &budget)?;
            self.latest.count(block, &self.options);
            self.latest.losses.refusals.settle();
            return Ok(());
        }
        self.make_room()?;
        self.latest.add(block, &self.options, &Budget::unlimited())
    }

    /// The number of blocks so far.
    pub fn block_count(&self) -> usize {
        self.latest.count
    }

    /// What the format could not hold of the blocks so far, what other programs refuse in them, and
    /// what could not be rounded.
    pub fn warnings(&self) -> Vec<String> {
        let unrounded = self.rounding().warnings(&self.options.decimals);
        [self.latest.losses.warnings(), unrounded].concat()
    }

    /// What [`WriteOptions::decimals`] has cost the blocks so far.
    pub fn rounding(&self) -> &Rounding {
        &self.latest.losses.rounding
    }

    /// Ends the file, which is not complete before, and returns the underlying writer.
    pub fn finish(mut self) -> Result<W> {
        if self.options.format == Format::Binary {
            self.out.write_all(&binary::head(self.latest.count))?;
            if self.spooled > 0 {
                let back = SeekFrom::Current(-(self.spooled as i64));
                self.spool.seek(back).map_err(in_spool)?;
                let spooled = (&mut self.spool).take(self.spooled);
                let copied = io::copy(
                    &mut BufReader::with_capacity(BUFFER_LEN, spooled),
                    &mut self.out,
                )?;
                if copied < self.spooled {
                    return Err(in_spool(io::ErrorKind::UnexpectedEof.into()));
                }
            }
            self.out.write_all(&self.latest.bytes)?;
        }
        let sink = self
            .out
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?;
        Ok(sink.finish()?)
    }

    pub(super) fn options(&self) -> &WriteOptions {
        &self.options
    }

    pub(super) fn append(&mut self, packed: Packed) -> Result<()> {
        match self.options.format {
            Format::Text => self.out.write_all(&packed.bytes)?,
            Format::Binary => {
                self.spill()?;
                self.latest.bytes = packed.bytes;
            }
        }
        self.latest.count += packed.count;
        self.latest.losses.merge(packed.losses);
        self.latest.losses.refusals.settle();
        Ok(())
    }

    fn make_room(&mut self) -> Result<()> {
        match self.latest.bytes.len() < BUFFER_LEN {
            true => Ok(()),
            false => self.spill(),
        }
    }

    fn spill(&mut self) -> Result<()> {
        let bytes = mem::take(&mut self.latest.bytes);
        self.spooled += bytes.len() as u64;
        self.spool.write_all(&bytes).map_err(in_spool)
    }
}

fn in_spool(error: io::Error) -> Error {
    Error::from(error).within("the temporary copy of the blocks")
}

impl<W: Write, S> fmt::Debug for Writer<W, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
