//! An opened input whose format is known.

use std::fmt;
use std::io::{BufRead, Read};

use crate::content::{Bytes, Content};
use crate::detect;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{Compression, Family, FileType, Format};
use crate::options::ReadOptions;
use crate::outcome::{Message, Outcome};
use crate::source::Source;
use crate::wording::Wording;

/// An input whose start has been read, so that its format is known.
pub struct Input<'a> {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) options: ReadOptions,
    content: Content<'a>,
    remarks: Outcome<()>,
}

impl<'a> Input<'a> {
    /// Recognizes `source` by its content, then by its name. Compression is undone unasked.
    ///
    /// # Errors
    /// If the format is unknown, with what the input looks like; or if an option is for another family.
    pub fn open(source: Source<'a>, options: &ReadOptions) -> Result<Self> {
        let name = source.name.clone();
        Self::recognize(source, options).map_err(|error| error.about(&name))
    }

    fn recognize(source: Source<'a>, options: &ReadOptions) -> Result<Self> {
        let name = source.name.clone();
        let named = options.format.or(FileType::of_input(&name));
        let mut content = Content::open(source, named, &options.limits)?;
        content.stream.stop = options.stop.clone();
        let format = match options.format {
            Some(from) => from.format,
            None => detect::format(&mut content, named.map(|named| named.format))?,
        };
        let format = format.as_input();
        options.check(format)?;
        let mut input = Self {
            name,
            format,
            options: options.clone(),
            content,
            remarks: Outcome::new(()),
        };
        if detect::is_empty(&mut input.content, format)? {
            // Only these two have a form without bytes. Even so, a failed download is more likely.
            if !matches!(format, Format::Cif | Format::Vl32) {
                return Err(Error::new(ErrorKind::Truncated, detect::EMPTY));
            }
            input.warn(detect::EMPTY);
        }
        Ok(input)
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What it is wrapped in.
    pub fn compression(&self) -> Option<Compression> {
        self.content.compression
    }

    /// Its size as stored, if the source gave one.
    pub fn size(&self) -> Option<u64> {
        self.content.size
    }

    /// The content as a stream, for formats that need not be in memory.
    pub(crate) fn reader(&mut self) -> impl BufRead + Send + '_ {
        self.content.reader()
    }

    /// Like [`reader`](Self::reader), for a codec that has a buffer of its own.
    pub(crate) fn stream(&mut self) -> impl Read + Send + '_ {
        &mut self.content.stream
    }

    /// How many bytes of content have been read from the stream.
    pub(crate) fn len_read(&self) -> u64 {
        self.content.stream.len_read
    }

    /// How many bytes of content may be held without counting against the memory limit.
    pub(crate) fn free_len(&self) -> u64 {
        self.content.free_len()
    }

    /// The whole content. Call [`memory_left`](Self::memory_left) after this.
    pub(crate) fn bytes(&mut self) -> Result<Bytes<'a>> {
        self.content.bytes()
    }

    /// What a codec may still use of the memory limit.
    pub(crate) fn memory_left(&self) -> u64 {
        self.content.budget.remaining()
    }

    /// Records something that the user may not expect, such as layout that did not carry over.
    pub(crate) fn warn(&mut self, text: impl fmt::Display) {
        self.advise(Wording::new(text));
    }

    /// Like [`warn`](Self::warn), for a warning that names options.
    pub(crate) fn advise(&mut self, wording: Wording) {
        self.remarks
            .warnings
            .push(Message::new(&self.name, wording));
    }

    pub(crate) fn warn_all(&mut self, texts: impl IntoIterator<Item = impl fmt::Display>) {
        texts.into_iter().for_each(|text| self.warn(text));
    }

    /// Records what a lossy option cost.
    pub(crate) fn note(&mut self, text: impl fmt::Display) {
        self.remarks
            .notes
            .push(Message::new(&self.name, Wording::new(text)));
    }

    /// Records all that `remarks` has to say.
    pub(crate) fn tell(&mut self, remarks: Outcome<()>) {
        self.remarks.warnings.extend(remarks.warnings);
        self.remarks.notes.extend(remarks.notes);
    }

    /// Runs `work`, and puts this input's name before its error.
    pub(crate) fn with<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        work(self).map_err(|error| {
            let budget = &self.content.budget;
            error.in_file(&self.name, budget.limit() - budget.remaining())
        })
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.remarks.warnings)
    }

    pub(crate) fn expect(&self, family: Family) -> Result<()> {
        let format = self.format;
        match format.family() == family {
            true => Ok(()),
            false => Err(Error::new(
                ErrorKind::Unsupported,
                format_args!("this is {format}, which is no {family} format"),
            )),
        }
    }

    /// What `read` makes of an input of `family`.
    pub(crate) fn read_as<T>(
        mut self,
        family: Family,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Outcome<T>> {
        let value = self.with(|input| input.expect(family).and_then(|()| read(input)))?;
        self.finish(value)
    }

    /// Reads on to the checksum of a compressed input.
    pub(crate) fn verify(&mut self) -> Result<()> {
        self.content.verify()
    }

    /// `value`, with all that was recorded, if the input is sound to its end.
    pub(crate) fn finish<T>(mut self, value: T) -> Result<Outcome<T>> {
        self.with(Self::verify)?;
        Ok(Outcome::new(value).and(self.remarks))
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
