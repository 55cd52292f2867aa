//! Writes strings: in their shortest encoding the first time, and as an index after that.

use std::borrow::{Borrow, Cow};
use std::hash::Hash;
use std::io::Write;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::rules::Rules;
use crate::Result;
use crate::encoding::Algorithm;
use crate::fast_infoset::wire::{self, StringLayout};
use crate::fast_infoset::{alphabet, vocabulary};

/// A copy of one of the reader's tables.
pub(super) struct Table<K> {
    indexes: HashMap<K, usize>,
    /// Not the map's length: the reader also counts what is added twice.
    len: usize,
    capacity: usize,
}

impl<K: Eq + Hash> Table<K> {
    pub(super) fn new(preloaded: impl IntoIterator<Item = K>, capacity: usize) -> Self {
        let indexes: HashMap<_, _> = preloaded.into_iter().zip(1..).collect();
        let len = indexes.len();
        Self {
            indexes,
            len,
            capacity,
        }
    }

    pub(super) fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.indexes.get(key).copied()
    }

    /// Saves growing to `entries` step by step, each of which hashes every key again.
    pub(super) fn expect(&mut self, entries: usize) {
        // It is only a guess, so a refusal is no error.
        let _ = self.indexes.try_reserve(entries.min(self.capacity));
    }

    /// Adds `key` if there is room.
    pub(super) fn add(&mut self, key: K) -> bool {
        let has_room = self.len < self.capacity;
        if has_room {
            self.len += 1;
            self.indexes.insert(key, self.len);
        }
        has_room
    }
}

/// How a text is spelled out.
pub(super) struct Literal {
    encoding: u8,
    alphabet: u8,
    /// The octets, with the one that an alphabet's number takes.
    pub(super) len: usize,
}

impl Literal {
    pub(super) fn shortest(text: &str, rules: &Rules) -> Self {
        let utf_8 = Self {
            encoding: wire::UTF_8,
            alphabet: 0,
            len: text.len(),
        };
        let other = if rules.is_bare() {
            None
        } else if text.is_ascii() {
            let len = 1 + text.len().div_ceil(2);
            alphabet::find(text).map(|alphabet| Self {
                encoding: wire::ALPHABET,
                alphabet,
                len,
            })
        } else {
            let len = 2 * text.encode_utf16().count();
            Some(Self {
                encoding: wire::UTF_16,
                alphabet: 0,
                len,
            })
        };
        other.filter(|other| other.len < utf_8.len).unwrap_or(utf_8)
    }
}

/// The octets of a document on their way out.
#[derive(Default)]
pub(super) struct Output {
    buffer: Vec<u8>,
    /// A terminator is held back, as the next may share its octet.
    holds_terminator: bool,
}

impl Output {
    pub(super) fn terminate(&mut self) {
        if self.holds_terminator {
            self.buffer.push(wire::TWO_TERMINATORS);
        }
        self.holds_terminator = !self.holds_terminator;
    }

    /// The buffer, ready for something other than a terminator.
    fn aligned(&mut self) -> &mut Vec<u8> {
        if std::mem::take(&mut self.holds_terminator) {
            self.buffer.push(wire::TERMINATOR);
        }
        &mut self.buffer
    }

    pub(super) fn octet(&mut self, octet: u8) {
        self.aligned().push(octet);
    }

    #[inline(always)]
    pub(super) fn number(&mut self, high: u8, coding: &wire::Coding, number: usize) -> Result<()> {
        coding.write(high, number, self.aligned())
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        Budget::unlimited().reserve(self.aligned(), bytes.len())?;
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Hands on the octets so far.
    pub(super) fn drain(&mut self, sink: &mut dyn Write) -> Result<()> {
        sink.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    pub(super) fn finish(mut self, sink: &mut dyn Write) -> Result<()> {
        sink.write_all(self.aligned())?;
        Ok(sink.flush()?)
    }

    /// A string that is not empty, after its length.
    pub(super) fn plain(&mut self, text: &str) -> Result<()> {
        self.number(0, &wire::LEN_7, text.len())?;
        self.bytes(text.as_bytes())
    }

    /// A name or a URI that is not empty.
    pub(super) fn identifier<'k>(
        &mut self,
        text: &'k str,
        table: &mut Table<&'k str>,
    ) -> Result<()> {
        if let Some(index) = table.get(text) {
            return self.number(wire::INDEXED, &wire::INDEX_7, index);
        }
        table.add(text);
        self.plain(text)
    }

    pub(super) fn text<'k>(
        &mut self,
        text: Cow<'k, str>,
        layout: &StringLayout,
        table: &mut Table<Cow<'k, str>>,
        rules: &Rules,
    ) -> Result<()> {
        if text.is_empty() {
            // There is no empty chunk, and none is needed.
            if layout.literal == wire::VALUE.literal {
                self.octet(wire::EMPTY_VALUE);
            }
            return Ok(());
        }
        let is_short = text.len() <= vocabulary::MAX_SHARED_LEN;
        if let Some(index) = is_short.then(|| table.get(&*text)).flatten() {
            return self.number(layout.literal | layout.indexed, layout.index, index);
        }
        let add = if is_short && table.add(text.clone()) {
            layout.add_flag()
        } else {
            0
        };
        let Literal {
            encoding, alphabet, ..
        } = Literal::shortest(&text, rules);
        let bytes: Cow<'_, [u8]> = match encoding {
            wire::ALPHABET => alphabet::encode(&text, alphabet).into(),
            wire::UTF_16 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.as_bytes().into(),
        };
        self.literal(layout, add, encoding, alphabet, &bytes)
    }

    pub(super) fn array(
        &mut self,
        algorithm: Algorithm,
        bytes: &[u8],
        layout: &StringLayout,
    ) -> Result<()> {
        let built_in = wire::BUILT_IN.into_iter().zip(0..);
        let mut numbers = built_in.chain(
            vocabulary::ALGORITHMS
                .into_iter()
                .zip(wire::FIRST_ALGORITHM..),
        );
        let (_, number) = numbers
            .find(|known| known.0 == algorithm)
            .expect("every algorithm has a number");
        self.literal(layout, 0, wire::ALGORITHM, number, bytes)
    }

    pub(super) fn cdata(&mut self, text: &str) -> Result<()> {
        self.literal(
            &wire::CHUNK,
            0,
            wire::ALGORITHM,
            wire::CDATA,
            text.as_bytes(),
        )
    }

    fn literal(
        &mut self,
        layout: &StringLayout,
        add: u8,
        encoding: u8,
        number: u8,
        bytes: &[u8],
    ) -> Result<()> {
        let shift = layout.len.bits;
        let mut high = layout.literal | add | encoding << shift;
        if encoding >= wire::ALPHABET {
            let [number_high, number_low] = (u16::from(number) << shift).to_be_bytes();
            self.octet(high | number_high);
            high = number_low;
        }
        self.number(high, layout.len, bytes.len())?;
        self.bytes(bytes)
    }
}
