//! Finding a column's map sound without building it, which takes a fortieth of the time.
//!
//! This knows the maps that the usual writers make, with their keys in any order. It gives up on
//! anything else, which rmpv then reads and, if need be, refuses. So it has no errors of its own.

use std::ops::Range;

use super::demand::Demand;
use super::maps::MAX_STEPS;

/// How deep the map of a column with a StringArray nests.
pub(super) const DEPTH: usize = 6;

#[derive(Debug, PartialEq)]
pub(super) struct Vetted {
    pub(super) len: usize,
    pub(super) name: Range<u32>,
    pub(super) demand: Demand,
}

/// The map that starts `bytes`, if [`read_parts`](super::maps::read_parts) is sure to take it.
#[inline]
pub(super) fn vet(bytes: &[u8]) -> Option<Vetted> {
    const NAME: u16 = 1;
    const DATA: u16 = 2;
    let (mut rest, mut demand) = (Rest(bytes), Demand::default());
    let (mut name, mut keys) = (0..0, Keys::default());
    for _ in 0..rest.map_len()? {
        keys.add(if rest.eat(b"\xa4name") {
            let len = rest.string()?;
            let end = u32::try_from(bytes.len() - rest.0.len()).ok()?;
            name = end - len as u32..end;
            NAME
        } else if rest.eat(b"\xa4data") {
            rest.data(0, &mut demand)?;
            DATA
        } else if rest.eat(b"\xa4mask") {
            if !rest.eat(b"\xc0") {
                rest.data(1, &mut demand)?;
            }
            4
        } else if rest.eat(b"\xa9spellings") {
            demand.per_row += Demand::SPELLED * u64::from(rest.string()? > 0);
            8
        } else {
            return None;
        });
    }
    let len = bytes.len() - rest.0.len();
    keys.are(NAME | DATA, !0)
        .then_some(Vetted { len, name, demand })
}

/// The keys of a map so far, a bit for each.
#[derive(Default)]
struct Keys {
    seen: u16,
    twice: u16,
}

impl Keys {
    #[inline(always)]
    fn add(&mut self, key: u16) {
        self.twice |= self.seen & key;
        self.seen |= key;
    }

    #[inline(always)]
    fn are(&self, required: u16, optional: u16) -> bool {
        (self.twice | required & !self.seen | self.seen & !(required | optional)) == 0
    }
}

/// Which chain of a column is being read.
#[derive(Clone, Copy)]
struct Chain {
    /// 0 for the data, and 1 for the mask.
    part: usize,
    is_of_offsets: bool,
}

/// The bytes that are still to come.
struct Rest<'a>(&'a [u8]);

impl Rest<'_> {
    /// Takes `bytes` if they come next. With their number known, that is a comparison or two.
    #[inline(always)]
    fn eat<const N: usize>(&mut self, bytes: &[u8; N]) -> bool {
        let found = self.0.split_first_chunk().filter(|&(own, _)| own == bytes);
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&taken, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(taken)
    }

    #[inline(always)]
    fn byte(&mut self) -> Option<u8> {
        self.take().map(|[byte]| byte)
    }

    #[inline(always)]
    fn map_len(&mut self) -> Option<u8> {
        self.byte().map(|it| it ^ 0x80).filter(|&len| len < 16)
    }

    /// The number after a marker: of one byte if `width` is 0, of two if 1, and of four if 2.
    #[inline(always)]
    fn big_endian(&mut self, width: u8) -> Option<u32> {
        match width {
            0 => self.byte().map(u32::from),
            1 => self.take().map(|it| u16::from_be_bytes(it).into()),
            2 => self.take().map(u32::from_be_bytes),
            _ => None,
        }
    }

    #[inline(always)]
    fn count(&mut self) -> Option<u32> {
        match self.byte()? {
            small @ ..0x80 => Some(small.into()),
            marker => self.big_endian(marker.wrapping_sub(0xcc)),
        }
    }

    #[inline(always)]
    fn integer(&mut self) -> Option<()> {
        match self.byte()? {
            ..0x80 | 0xe0.. => Some(()),
            marker @ 0xcc..=0xd3 => self.big_endian(marker & 3).map(drop),
            _ => None,
        }
    }

    #[inline(always)]
    fn number(&mut self) -> Option<()> {
        match self.0.first()? {
            0xcb => self.take::<9>().map(drop),
            _ => self.integer(),
        }
    }

    #[inline(always)]
    fn data_type(&mut self) -> Option<u8> {
        self.byte().filter(|code| matches!(code, 1..=6 | 32 | 33))
    }

    #[inline(always)]
    fn binary(&mut self) -> Option<()> {
        let width = self.byte()?.wrapping_sub(0xc4);
        let len = self.big_endian(width)?;
        self.0 = self.0.get(len as usize..)?;
        Some(())
    }

    /// Takes a string of UTF-8, and returns its length.
    #[inline(always)]
    fn string(&mut self) -> Option<usize> {
        let len = match self.byte()? {
            short @ 0xa0..0xc0 => usize::from(short & 0x1f),
            marker => self.big_endian(marker.wrapping_sub(0xd9))? as usize,
        };
        let (text, rest) = self.0.split_at_checked(len)?;
        let is_valid = ascii_len(self.0) >= len || text.is_ascii() || str::from_utf8(text).is_ok();
        self.0 = rest;
        is_valid.then_some(len)
    }

    #[inline(always)]
    fn data(&mut self, part: usize, demand: &mut Demand) -> Option<()> {
        let chain = Chain {
            part,
            is_of_offsets: false,
        };
        demand.per_row += Demand::PART;
        let is_data_first = !self.eat(b"\x82\xa8encoding");
        if is_data_first {
            self.eat(b"\x82\xa4data").then_some(())?;
            self.binary()?;
            self.eat(b"\xa8encoding").then_some(())?;
        }
        match self.eat(b"\x91\x85\xa4kind\xabStringArray") {
            true => self.string_array(chain, demand)?,
            false => self.chain(chain, demand)?,
        }
        if !is_data_first {
            self.eat(b"\xa4data").then_some(())?;
            self.binary()?;
        }
        Some(())
    }

    /// The four entries after the kind.
    #[inline(always)]
    fn string_array(&mut self, chain: Chain, demand: &mut Demand) -> Option<()> {
        let mut keys = Keys::default();
        for _ in 0..4 {
            keys.add(if self.eat(b"\xacdataEncoding") {
                self.chain(chain, demand).map(|()| 1)?
            } else if self.eat(b"\xaeoffsetEncoding") {
                let is_of_offsets = true;
                let chain = Chain {
                    is_of_offsets,
                    ..chain
                };
                self.chain(chain, demand).map(|()| 2)?
            } else if self.eat(b"\xa7offsets") {
                self.binary().map(|()| 4)?
            } else if self.eat(b"\xaastringData") {
                self.string().map(|_| 8)?
            } else {
                return None;
            });
        }
        keys.are(15, 0).then_some(())
    }

    /// A chain without a StringArray.
    #[inline(always)]
    fn chain(&mut self, chain: Chain, demand: &mut Demand) -> Option<()> {
        // Most columns are too short to gain from any other.
        if self.eat(b"\x91\x82\xa4kind\xa9ByteArray\xa4type") {
            let is_double = self.data_type()? == 33 && !chain.is_of_offsets;
            demand.per_row += Demand::DOUBLE * u64::from(is_double);
            return Some(());
        }
        self.0 = steps(self.0, chain, demand)?;
        Some(())
    }

    #[inline(always)]
    fn step(&mut self, chain: Chain, demand: &mut Demand) -> Option<()> {
        const TYPE: u16 = 1;
        const SRC_TYPE: u16 = 1 << 1;
        const SRC_SIZE: u16 = 1 << 2;
        const ORIGIN: u16 = 1 << 3;
        const FACTOR: u16 = 1 << 4;
        const BYTE_COUNT: u16 = 1 << 5;
        const IS_UNSIGNED: u16 = 1 << 6;
        let len = self.map_len()?.checked_sub(1)?;
        let (required, optional) = if self.eat(b"\xa4kind\xa9ByteArray") {
            (TYPE, 0)
        } else if self.eat(b"\xa4kind\xaeIntegerPacking") {
            (BYTE_COUNT | SRC_SIZE, IS_UNSIGNED)
        } else if self.eat(b"\xa4kind\xa9RunLength") {
            (SRC_SIZE, SRC_TYPE)
        } else if self.eat(b"\xa4kind\xa5Delta") {
            (0, ORIGIN | SRC_TYPE)
        } else if self.eat(b"\xa4kind\xaaFixedPoint") {
            (FACTOR, SRC_TYPE)
        } else {
            return None;
        };
        let (mut keys, mut per_row) = (Keys::default(), 0);
        for _ in 0..len {
            keys.add(if self.eat(b"\xa4type") {
                per_row = Demand::DOUBLE * u64::from(self.data_type()? == 33);
                TYPE
            } else if self.eat(b"\xa7srcType") {
                self.data_type().map(|_| SRC_TYPE)?
            } else if self.eat(b"\xa7srcSize") {
                let size = self.count()?;
                if required == SRC_SIZE {
                    demand.add_runs(size.into(), chain.part, chain.is_of_offsets);
                }
                SRC_SIZE
            } else if self.eat(b"\xa9byteCount") {
                matches!(self.byte()?, 1 | 2).then_some(BYTE_COUNT)?
            } else if self.eat(b"\xaaisUnsigned") {
                matches!(self.byte()?, 0xc2 | 0xc3).then_some(IS_UNSIGNED)?
            } else if self.eat(b"\xa6origin") {
                self.integer().map(|()| ORIGIN)?
            } else if self.eat(b"\xa6factor") {
                per_row = Demand::SCALED;
                self.number().map(|()| FACTOR)?
            } else {
                return None;
            });
        }
        demand.per_row += if chain.is_of_offsets { 0 } else { per_row };
        keys.are(required, optional).then_some(())
    }
}

/// Takes an array of steps from `bytes`, and returns what follows.
#[inline(never)]
fn steps<'a>(bytes: &'a [u8], chain: Chain, demand: &mut Demand) -> Option<&'a [u8]> {
    const { assert!(MAX_STEPS >= 15) };
    let mut rest = Rest(bytes);
    for _ in 0..rest.byte().map(|it| it ^ 0x90).filter(|&len| len < 16)? {
        rest.step(chain, demand)?;
    }
    Some(rest.0)
}

/// How many of the first bytes are surely ASCII, up to 32. A loop would end at another count for
/// each name, and the processor would guess that wrong.
#[inline(always)]
fn ascii_len(bytes: &[u8]) -> usize {
    let Some(&first) = bytes.first_chunk::<32>() else {
        return 0;
    };
    let halves: [[u8; 16]; 2] = bytemuck::cast(first);
    let [low, high] = halves.map(|half| {
        (u128::from_le_bytes(half) & u128::from_le_bytes([0x80; 16])).trailing_zeros() / 8
    });
    (low + if low == 16 { high } else { 0 }) as usize
}
