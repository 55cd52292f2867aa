//! The bit patterns of Fast Infoset (ISO/IEC 24824-1, annex C).

use crate::encoding::Algorithm;
use crate::{Error, ErrorKind, Result};

/// The identification and the version.
pub(super) const MAGIC: [u8; 4] = [0xe0, 0, 0, 1];

/// No table holds more entries.
pub(super) const TABLE_SIZE: usize = 1 << 20;

/// The optional parts of a document.
pub(super) mod part {
    pub(in super::super) const ADDITIONAL_DATA: u8 = 0x40;
    pub(in super::super) const VOCABULARY: u8 = 0x20;
    pub(in super::super) const NOTATIONS: u8 = 0x10;
    pub(in super::super) const UNPARSED_ENTITIES: u8 = 0x08;
    pub(in super::super) const SOURCE_ENCODING: u8 = 0x04;
    pub(in super::super) const STANDALONE: u8 = 0x02;
    pub(in super::super) const VERSION: u8 = 0x01;
}

/// In the 16 flags of an initial vocabulary; the twelve below it stand for its lists.
pub(super) const EXTERNAL_VOCABULARY: u16 = 0x1000;

// The first octet of an item. Most leave their low two bits to flags.
pub(super) const HAS_ATTRIBUTES: u8 = 0x40;
pub(super) const HAS_NAMESPACES: u8 = 0x38;
pub(super) const LITERAL_ELEMENT: u8 = 0x3c;
pub(super) const LITERAL_ATTRIBUTE: u8 = 0x78;
pub(super) const NOTATION: u8 = 0xc0;
pub(super) const DOC_TYPE: u8 = 0xc4;
pub(super) const ENTITY_REFERENCE: u8 = 0xc8;
pub(super) const NAMESPACE: u8 = 0xcc;
pub(super) const UNPARSED_ENTITY: u8 = 0xd0;
pub(super) const INSTRUCTION: u8 = 0xe1;
pub(super) const COMMENT: u8 = 0xe2;
pub(super) const TERMINATOR: u8 = 0xf0;
pub(super) const TWO_TERMINATORS: u8 = 0xff;

/// The flag of a prefix, or of a system identifier.
pub(super) const FIRST_PART: u8 = 2;
/// The flag of a namespace, or of a public identifier.
pub(super) const SECOND_PART: u8 = 1;
pub(super) const BOTH_PARTS: u8 = FIRST_PART | SECOND_PART;

/// Starts an index in place of a literal name or value.
pub(super) const INDEXED: u8 = 0x80;
pub(super) const EMPTY_VALUE: u8 = 0xff;

// How a string's octets are to be read.
pub(super) const UTF_8: u8 = 0;
pub(super) const UTF_16: u8 = 1;
pub(super) const ALPHABET: u8 = 2;
pub(super) const ALGORITHM: u8 = 3;

/// The built-in algorithms by their number on the wire; [`CDATA`] is the next.
pub(super) const BUILT_IN: [Algorithm; 9] = [
    Algorithm::Hexadecimal,
    Algorithm::Base64,
    Algorithm::Short,
    Algorithm::Int,
    Algorithm::Long,
    Algorithm::Boolean,
    Algorithm::Float,
    Algorithm::Double,
    Algorithm::Uuid,
];
pub(super) const CDATA: u8 = 9;

/// The number of the first algorithm in a vocabulary.
pub(super) const FIRST_ALGORITHM: u8 = 32;

/// Where the bits of a value or a chunk lie in its first octet.
pub(super) struct StringLayout {
    /// The leading bits of a literal.
    pub(super) literal: u8,
    /// The bit that marks an index instead.
    pub(super) indexed: u8,
    pub(super) index: &'static Coding,
    /// The bits below the two that give the encoding; above those is "add to the table".
    pub(super) len: &'static Coding,
}

/// An attribute's value, a comment, or the content of a processing instruction.
pub(super) const VALUE: StringLayout = StringLayout {
    literal: 0,
    indexed: INDEXED,
    index: &INDEX_7,
    len: &LEN_4,
};

/// Character data.
pub(super) const CHUNK: StringLayout = StringLayout {
    literal: 0x80,
    indexed: 0x20,
    index: &INDEX_5,
    len: &LEN_2,
};

impl StringLayout {
    pub(super) fn add_flag(&self) -> u8 {
        4 << self.len.bits
    }
}

/// A positive number that starts in the low bits of an octet.
pub(super) struct Coding {
    pub(super) bits: u32,
    /// From the least numbers up: a tag, its width, and the octets that follow.
    forms: &'static [(u8, u32, usize)],
}

const fn coding(bits: u32, forms: &'static [(u8, u32, usize)]) -> Coding {
    Coding { bits, forms }
}

pub(super) const LEN_7: Coding = coding(7, &[(0, 1, 0), (0b100_0000, 7, 1), (0b110_0000, 7, 4)]);
const LEN_4: Coding = coding(4, &[(0, 1, 0), (0b1000, 4, 1), (0b1100, 4, 4)]);
const LEN_2: Coding = coding(2, &[(0, 1, 0), (0b10, 2, 1), (0b11, 2, 4)]);
pub(super) const INDEX_7: Coding = coding(7, &[(0, 1, 0), (0b10, 2, 1), (0b110, 3, 2)]);
pub(super) const INDEX_6: Coding = coding(
    6,
    &[(0, 1, 0), (0b100, 3, 1), (0b101, 3, 2), (0b11_0000, 6, 3)],
);
const INDEX_5: Coding = coding(
    5,
    &[(0, 1, 0), (0b100, 3, 1), (0b101, 3, 2), (0b1_1000, 5, 3)],
);
pub(super) const COUNT: Coding = coding(8, &[(0, 1, 0), (0b1000, 4, 2)]);

impl Coding {
    /// Reads the number that starts in `first`.
    #[inline]
    pub(super) fn read(&self, first: u8, input: &mut Input<'_>) -> Result<usize> {
        let low = u64::from(first) & ((1 << self.bits) - 1);
        let mut least = 1;
        for &(tag, tag_bits, octets) in self.forms {
            let free = self.bits - tag_bits;
            if low >> free == tag.into() {
                let more = input.take(octets)?.iter();
                let number = more.fold(low & ((1 << free) - 1), |high, &octet| {
                    high << 8 | u64::from(octet)
                });
                return Ok(usize::try_from(least + number).unwrap_or(usize::MAX));
            }
            least += 1 << (free + 8 * octets as u32);
        }
        Err(unexpected(first))
    }

    /// Writes `number`, which is not zero, below the bits of `high`.
    #[inline(always)]
    pub(super) fn write(&self, high: u8, number: usize, out: &mut Vec<u8>) -> Result<()> {
        let mut rest = number as u64 - 1;
        for &(tag, tag_bits, octets) in self.forms {
            let free = self.bits - tag_bits;
            let span = 1 << (free + 8 * octets as u32);
            if rest < span {
                out.push(high | tag << free | (rest >> (8 * octets)) as u8);
                // These are so few that a copy would cost more.
                (0..octets)
                    .rev()
                    .for_each(|octet| out.push((rest >> (8 * octet)) as u8));
                return Ok(());
            }
            rest -= span;
        }
        Err(Error::unrepresentable(
            "Fast Infoset cannot hold a value of over 4 GiB",
        ))
    }
}

#[cold]
pub(super) fn unexpected(octet: u8) -> Error {
    Error::invalid(format!("the octet {octet:#04x} has no meaning here"))
}

/// A position in a document.
pub(super) struct Input<'a> {
    bytes: &'a [u8],
    pub(super) offset: usize,
}

impl<'a> Input<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0 }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    #[inline]
    pub(super) fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let taken = self.rest().get(..len).ok_or(ErrorKind::Truncated)?;
        self.offset += len;
        Ok(taken)
    }

    #[inline]
    pub(super) fn octet(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// A number that has an octet to itself.
    pub(super) fn number(&mut self, coding: &Coding) -> Result<usize> {
        coding.read(self.octet()?, self)
    }

    /// Octets after their length, which starts in `first`.
    #[inline]
    pub(super) fn sized(&mut self, first: u8, len: &Coding) -> Result<&'a [u8]> {
        let len = len.read(first, self)?;
        self.take(len)
    }

    /// Octets after a length that has an octet to itself.
    pub(super) fn string(&mut self) -> Result<&'a [u8]> {
        let len = self.number(&LEN_7)?;
        self.take(len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_starts_where_the_standard_says() {
        let starts: [(&Coding, usize, &[u8]); 16] = [
            (&LEN_7, 65, &[0x40, 0]),
            (&LEN_7, 321, &[0x60, 0, 0, 0, 0]),
            (&LEN_4, 9, &[0x08, 0]),
            (&LEN_4, 265, &[0x0c, 0, 0, 0, 0]),
            (&LEN_2, 3, &[0x02, 0]),
            (&LEN_2, 259, &[0x03, 0, 0, 0, 0]),
            (&INDEX_7, 65, &[0x40, 0]),
            (&INDEX_7, 8257, &[0x60, 0, 0]),
            (&INDEX_6, 33, &[0x20, 0]),
            (&INDEX_6, 2081, &[0x28, 0, 0]),
            (&INDEX_6, 526_369, &[0x30, 0, 0, 0]),
            (&INDEX_5, 17, &[0x10, 0]),
            (&INDEX_5, 1041, &[0x14, 0, 0]),
            (&INDEX_5, 263_185, &[0x18, 0, 0, 0]),
            (&COUNT, 128, &[0x7f]),
            (&COUNT, 129, &[0x80, 0, 0]),
        ];
        for (coding, start, octets) in starts {
            for number in [start - 1, start, start + 1] {
                let mut out = Vec::new();
                coding.write(0, number, &mut out).unwrap();
                assert_eq!(out == octets, number == start, "{number}: {out:x?}");
                assert_eq!(Input::new(&out).number(coding).unwrap(), number);
            }
        }
    }
}
