//! Literal strings, and the tables that later ones refer to.

use std::sync::Arc;

use deltapack_core::Budget;

use crate::document::XML_NAMESPACE;
use crate::encoding::Algorithm;
use crate::encoding::quantized_zlib_float::{self, Layout};
use crate::encoding::sink::Sink;
use crate::error::excerpt;
use crate::fast_infoset::wire::{self, Input, StringLayout};
use crate::fast_infoset::{alphabet, vocabulary};
use crate::field::print;
use crate::{Array, Error, ErrorKind, Result};

/// Entries that are referred to by their position, from 1.
pub(super) struct Table<T>(pub(super) Vec<T>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    /// A full table stays as it is.
    pub(super) fn add(&mut self, entry: T, budget: &Budget) -> Result<()> {
        if self.0.len() < wire::TABLE_SIZE {
            budget.push(&mut self.0, entry)?;
        }
        Ok(())
    }

    pub(super) fn get(&self, index: usize) -> Result<&T> {
        self.0.get(index - 1).ok_or_else(|| missing_entry(index))
    }
}

#[cold]
pub(super) fn missing_entry(index: usize) -> Error {
    Error::invalid(format!("index {index} lies past the end of its table"))
}

/// The tables of strings that identify something, which are always added.
#[derive(Clone, Copy)]
pub(super) enum Identifier {
    Prefix,
    Namespace,
    LocalName,
    OtherName,
    OtherUri,
}

/// The tables of strings that a writer may choose to add.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Attribute,
    Chunk,
    Other,
}

/// An array as the file has it.
#[derive(Clone, Copy)]
pub(super) struct Encoded<'a> {
    pub(super) codec: Codec,
    pub(super) bytes: &'a [u8],
    pub(super) offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    Algorithm(Algorithm),
    /// Xj3D's second layout of QuantizedzlibFloat, which has a number and a URI of its own.
    DeployedV2,
}

impl Encoded<'_> {
    pub(super) fn decode(&self, budget: &Budget) -> Result<Array> {
        self.locate(match self.codec {
            Codec::Algorithm(algorithm) => algorithm.read(self.bytes, budget),
            Codec::DeployedV2 => Sink::collect(budget, |sink| self.scan_v2(sink)).map(Array::Float),
        })
    }

    /// Decodes the values without keeping them.
    pub(super) fn count(&self, budget: &Budget) -> Result<usize> {
        self.locate(match self.codec {
            Codec::Algorithm(algorithm) => algorithm.count(self.bytes, budget),
            Codec::DeployedV2 => Sink::count(budget, |sink| self.scan_v2(sink)),
        })
    }

    fn scan_v2(&self, sink: &mut Sink<'_, f32>) -> Result<()> {
        quantized_zlib_float::scan_layout(self.bytes, Layout::DeployedV2, sink)
    }

    fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| {
            // The file has all the octets that it declares for the array, so it is not the file that is cut.
            let error = match error.kind() {
                ErrorKind::Truncated => {
                    Error::invalid("the file is whole, but its writer cut this array short")
                }
                _ => error,
            };
            error.at_index(self.offset)
        })
    }
}

/// A value or a chunk.
#[derive(Clone)]
pub(super) enum Entry<'a> {
    Text(Arc<str>),
    CData(Arc<str>),
    Array(Encoded<'a>),
}

/// Reads the strings of one document.
pub(super) struct Strings<'a> {
    pub(super) input: Input<'a>,
    pub(super) budget: Budget,
    pub(super) identifiers: [Table<Arc<str>>; 5],
    pub(super) contents: [Table<Entry<'a>>; 3],
    pub(super) alphabets: Vec<Vec<char>>,
    /// An algorithm that is not known is kept as its URI, and is an error only if it is used.
    pub(super) algorithms: Vec<std::result::Result<Codec, Arc<str>>>,
    /// Whether the tables were so far filled just as this crate's `vtk` dialect fills them.
    pub(super) may_be_ours: bool,
}

impl<'a> Strings<'a> {
    pub(super) fn new(bytes: &'a [u8], budget: Budget) -> Self {
        let mut identifiers = <[Table<Arc<str>>; 5]>::default();
        identifiers[Identifier::Prefix as usize]
            .0
            .push("xml".into());
        identifiers[Identifier::Namespace as usize]
            .0
            .push(XML_NAMESPACE.into());
        Self {
            input: Input::new(bytes),
            budget,
            identifiers,
            contents: Default::default(),
            alphabets: Vec::new(),
            algorithms: Vec::new(),
            may_be_ours: true,
        }
    }

    /// A string after its length, which has an octet to itself.
    pub(super) fn plain(&mut self) -> Result<Arc<str>> {
        Ok(self.budget.share(utf_8(self.input.string()?)?)?)
    }

    pub(super) fn identifier(&mut self, table: Identifier) -> Result<Arc<str>> {
        match self.identifier_index()? {
            Some(index) => self.identifier_at(table, index),
            None => self.literal_identifier(table),
        }
    }

    /// Reads the next identifier if it is an index.
    pub(super) fn identifier_index(&mut self) -> Result<Option<usize>> {
        let is_index = self
            .input
            .rest()
            .first()
            .is_some_and(|first| first & wire::INDEXED != 0);
        is_index
            .then(|| self.input.number(&wire::INDEX_7))
            .transpose()
    }

    pub(super) fn literal_identifier(&mut self, table: Identifier) -> Result<Arc<str>> {
        let text = self.plain()?;
        self.identifiers[table as usize].add(text.clone(), &self.budget)?;
        Ok(text)
    }

    pub(super) fn identifier_at(&self, table: Identifier, index: usize) -> Result<Arc<str>> {
        let text = self.identifiers[table as usize].get(index)?;
        self.budget.charge_len(text.len())?;
        Ok(text.clone())
    }

    pub(super) fn identifier_if(
        &mut self,
        flag: u8,
        table: Identifier,
    ) -> Result<Option<Arc<str>>> {
        (flag != 0).then(|| self.identifier(table)).transpose()
    }

    /// A comment, or the like, which is text however it is written.
    pub(super) fn other(&mut self) -> Result<Arc<str>> {
        match self.value(Content::Other)? {
            Entry::Text(text) | Entry::CData(text) => Ok(text),
            Entry::Array(array) => {
                let mut text = String::new();
                let append = |piece: &str| Ok(self.budget.push_str(&mut text, piece)?);
                print::in_pieces(&array.decode(&self.budget)?, None, append)?;
                Ok(self.budget.share(&text)?)
            }
        }
    }

    pub(super) fn value(&mut self, table: Content) -> Result<Entry<'a>> {
        match self.input.octet()? {
            wire::EMPTY_VALUE => Ok(Entry::Text(Arc::default())),
            first => self.entry(first, &wire::VALUE, table),
        }
    }

    pub(super) fn entry(
        &mut self,
        first: u8,
        layout: &StringLayout,
        table: Content,
    ) -> Result<Entry<'a>> {
        if first & layout.indexed == 0 {
            let entry = self.literal(first, layout)?;
            let is_added = first & layout.add_flag() != 0;
            self.may_be_ours = self.may_be_ours && self.would_we_write(&entry, is_added, table);
            if is_added {
                self.contents[table as usize].add(entry.clone(), &self.budget)?;
            }
            return Ok(entry);
        }
        let index = layout.index.read(first, &mut self.input)?;
        let entries = &self.contents[table as usize];
        if table == Content::Chunk && index == 1 && entries.0.is_empty() {
            // VTK defines this chunk only in the first file that a process writes.
            return Ok(Entry::Text(self.budget.share("\n")?));
        }
        let entry = entries.get(index)?;
        // Sharing costs no memory, but whoever writes or decodes the entry pays for each use.
        self.budget.charge_len(match entry {
            Entry::Text(text) | Entry::CData(text) => text.len(),
            Entry::Array(array) => array.bytes.len(),
        })?;
        Ok(entry.clone())
    }

    /// Whether the `vtk` dialect could have this literal. It adds every short text to its table while
    /// there is room, and Xj3D only the very short ones.
    fn would_we_write(&self, entry: &Entry<'_>, is_added: bool, table: Content) -> bool {
        let room = match table {
            Content::Attribute => vocabulary::XIOT_ENTRIES.0,
            Content::Chunk => vocabulary::XIOT_ENTRIES.1,
            Content::Other => return false,
        };
        let has_room = self.contents[table as usize].0.len() < room;
        match entry {
            Entry::Text(text)
                if table == Content::Attribute && vocabulary::VALUES.contains(&&**text) =>
            {
                false
            }
            Entry::Text(text) => is_added == (has_room && text.len() <= vocabulary::MAX_SHARED_LEN),
            Entry::CData(_) => false,
            Entry::Array(_) => !is_added,
        }
    }

    pub(super) fn literal(&mut self, first: u8, layout: &StringLayout) -> Result<Entry<'a>> {
        let shift = layout.len.bits;
        let encoding = first >> shift & 3;
        if encoding == wire::UTF_8 || encoding == wire::UTF_16 {
            let bytes = self.input.sized(first, layout.len)?;
            return Ok(Entry::Text(match encoding {
                wire::UTF_8 => self.budget.share(utf_8(bytes)?)?,
                _ => self.budget.share(&utf_16(bytes)?)?,
            }));
        }
        // The number of the alphabet or algorithm pushes the length into the next octet.
        let second = self.input.octet()?;
        let number = (u16::from_be_bytes([first, second]) >> shift) as u8;
        let bytes = self.input.sized(second, layout.len)?;
        match (encoding, number) {
            (wire::ALPHABET, _) => {
                let text = alphabet::decode(bytes, self.alphabet(number)?, &self.budget)?;
                Ok(Entry::Text(self.budget.share(&text)?))
            }
            (_, wire::CDATA) => Ok(Entry::CData(self.budget.share(utf_8(bytes)?)?)),
            _ => Ok(Entry::Array(Encoded {
                codec: self.codec(number, bytes)?,
                bytes,
                offset: self.input.offset - bytes.len(),
            })),
        }
    }

    fn alphabet(&self, number: u8) -> Result<&[char]> {
        let added = |first: u8| {
            self.alphabets
                .get(usize::from(number - first))
                .map(Vec::as_slice)
        };
        let found = match number {
            ..15 => alphabet::BUILT_IN
                .get(usize::from(number))
                .map(|known| &known[..]),
            // The standard numbers a document's own alphabets from 15, and Java's library from 32.
            15.. => added(15).or_else(|| (number >= 32).then(|| added(32))?),
        };
        found.ok_or_else(|| Error::invalid(format!("there is no alphabet {number}")))
    }

    fn codec(&self, number: u8, bytes: &[u8]) -> Result<Codec> {
        if let Some(&algorithm) = wire::BUILT_IN.get(usize::from(number)) {
            return Ok(Codec::Algorithm(algorithm));
        }
        let position = number.checked_sub(wire::FIRST_ALGORITHM);
        match position.and_then(|position| self.algorithms.get(usize::from(position))) {
            // Xj3D has given zlibFloat's number away.
            Some(Ok(Codec::Algorithm(Algorithm::ZlibFloat))) if !zlib::is_zlib(bytes) => {
                Ok(Codec::DeployedV2)
            }
            Some(Ok(codec)) => Ok(*codec),
            Some(Err(uri)) => Err(Error::unsupported(format!(
                "the algorithm `{}` is not known",
                excerpt(uri)
            ))),
            None => Err(Error::invalid(format!("there is no algorithm {number}"))),
        }
    }
}

fn utf_8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| Error::invalid("a string is not valid UTF-8"))
}

fn utf_16(bytes: &[u8]) -> Result<std::borrow::Cow<'_, str>> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = deltapack_core::memory::string_with_capacity(3 * pairs.len())?;
    let mut chars = char::decode_utf16(pairs.iter().map(|&pair| u16::from_be_bytes(pair)));
    match chars.try_for_each(|c| c.map(|c| text.push(c))) {
        Ok(()) if odd_byte.is_empty() => Ok(text.into()),
        _ => Err(Error::invalid("a string is not valid UTF-16")),
    }
}
