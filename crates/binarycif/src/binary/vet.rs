//! Finding a column's map sound without building it, which is many times as fast.
//!
//! This knows the maps that the usual writers make, with their keys in any order. It gives up on
//! anything else, which rmpv then reads and, if need be, refuses. So it has no errors of its own.
//!
//! `tests/shortcuts.rs` and the fuzz target `bcif_vetted` compare the two.

use std::ops::Range;

use super::demand::Demand;
use super::maps::MAX_STEPS;

/// How deep the map of a column with a StringArray nests.
pub(super) const DEPTH: usize = 6;

/// The chain of values that are stored as they are, up to their type.
pub(super) const BYTES_ALONE: &[u8; 22] = b"\x91\x82\xa4kind\xa9ByteArray\xa4type";

#[derive(Default)]
pub(super) struct Vetted<'a> {
    pub(super) len: usize,
    pub(super) name: Range<u32>,
    pub(super) data: Part<'a>,
    pub(super) mask: Option<Part<'a>>,
    pub(super) spellings: &'a [u8],
}

/// The data or the mask.
#[derive(Default)]
pub(super) struct Part<'a> {
    /// Of a StringArray, these are the indices.
    pub(super) values: Chained<'a>,
    /// The offsets and the string data of a StringArray.
    pub(super) strings: Option<(Chained<'a>, &'a [u8])>,
}

/// Encoded bytes, and the MessagePack from the start of their chain on.
#[derive(Default)]
pub(super) struct Chained<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) chain: &'a [u8],
}

/// Takes `$len` entries of a map from `$rest`, and evaluates to whether each key was among them.
///
/// Each `$value` takes that of its key. A key that is unknown, or stands twice, ends the function.
/// Keys in the order given, which is our writer's, take one pass and no comparison that fails.
macro_rules! entries {
    ($rest:ident, $len:expr, { $($key:literal => $value:expr,)* }) => {{
        let (mut left, mut seen): (u8, _) = ($len, [$({ _ = $key; false }),*]);
        while left > 0 {
            let (before, mut flags) = (left, seen.iter_mut());
            $(if let Some(flag @ false) = flags.next() && left > 0 && $rest.eat($key) {
                $value;
                (*flag, left) = (true, left - 1);
            })*
            (left < before).then_some(())?;
        }
        seen
    }};
}

/// The map that starts `bytes`, if [`read_parts`](super::maps::read_parts) is sure to take it.
/// What it declares is added to `demand`.
// Inlining drops the work that a caller has no use for, but a page would download it twice.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn vet<'a>(bytes: &'a [u8], demand: &mut Demand) -> Option<Vetted<'a>> {
    let (mut rest, mut found) = (Rest(bytes), Vetted::default());
    let seen = entries!(rest, rest.map_len()?, {
        b"\xa4name" => {
            let len = rest.string()?.len();
            let end = u32::try_from(bytes.len() - rest.0.len()).ok()?;
            found.name = end - len as u32..end;
        },
        b"\xa4data" => found.data = rest.part(0, demand)?,
        b"\xa4mask" => if !rest.eat(b"\xc0") {
            found.mask = Some(rest.part(1, demand)?);
        },
        b"\xa9spellings" => {
            found.spellings = rest.string()?;
            demand.per_row += Demand::SPELLED * u64::from(!found.spellings.is_empty());
        },
    });
    found.len = bytes.len() - rest.0.len();
    matches!(seen, [true, true, ..]).then_some(found)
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

impl<'a> Rest<'a> {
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
    fn binary(&mut self) -> Option<&'a [u8]> {
        let width = self.byte()?.wrapping_sub(0xc4);
        let len = self.big_endian(width)?;
        self.0.split_off(..len as usize)
    }

    /// Takes a string of UTF-8.
    #[inline(always)]
    fn string(&mut self) -> Option<&'a [u8]> {
        let len = match self.byte()? {
            short @ 0xa0..0xc0 => usize::from(short & 0x1f),
            marker => self.big_endian(marker.wrapping_sub(0xd9))? as usize,
        };
        let (text, rest) = self.0.split_at_checked(len)?;
        let is_valid = ascii_len(self.0) >= len || text.is_ascii() || str::from_utf8(text).is_ok();
        self.0 = rest;
        is_valid.then_some(text)
    }

    #[inline(always)]
    fn part(&mut self, part: usize, demand: &mut Demand) -> Option<Part<'a>> {
        let [chain, of_offsets] = [false, true].map(|is_of_offsets| Chain {
            part,
            is_of_offsets,
        });
        demand.per_row += Demand::PART;
        let mut found = Part::default();
        // These maps have as many entries as there are keys, so none can be missing.
        entries!(self, self.eat(b"\x82").then_some(2)?, {
            b"\xa8encoding" => if self.eat(b"\x91\x85\xa4kind\xabStringArray") {
                let (offsets, string_data) = found.strings.insert(Default::default());
                entries!(self, 4, {
                    b"\xacdataEncoding" => found.values.chain = self.chain(chain, demand)?,
                    b"\xaeoffsetEncoding" => offsets.chain = self.chain(of_offsets, demand)?,
                    b"\xa7offsets" => offsets.bytes = self.binary()?,
                    b"\xaastringData" => *string_data = self.string()?,
                });
            } else {
                found.values.chain = self.chain(chain, demand)?;
            },
            b"\xa4data" => found.values.bytes = self.binary()?,
        });
        Some(found)
    }

    /// Takes a chain without a StringArray, and returns the bytes from its start on.
    #[inline(always)]
    fn chain(&mut self, chain: Chain, demand: &mut Demand) -> Option<&'a [u8]> {
        let start = self.0;
        // Most columns are too short to gain from any other.
        match self.eat(BYTES_ALONE) {
            true => self.stored_type(chain, demand)?,
            false => self.0 = steps(self.0, chain, demand)?,
        }
        Some(start)
    }

    #[inline(always)]
    fn stored_type(&mut self, chain: Chain, demand: &mut Demand) -> Option<()> {
        let is_double = self.data_type()? == 33 && !chain.is_of_offsets;
        demand.per_row += Demand::DOUBLE * u64::from(is_double);
        Some(())
    }

    #[inline(always)]
    fn step(&mut self, chain: Chain, demand: &mut Demand) -> Option<()> {
        if self.eat(b"\x82\xa4kind\xa9ByteArray\xa4type") {
            return self.stored_type(chain, demand);
        }
        let len = self.map_len()?.checked_sub(1)?;
        let is_whole = if self.eat(b"\xa4kind\xaeIntegerPacking") {
            let [has_byte_count, _, has_size] = entries!(self, len, {
                b"\xa9byteCount" => matches!(self.byte()?, 1 | 2).then_some(())?,
                b"\xaaisUnsigned" => matches!(self.byte()?, 0xc2 | 0xc3).then_some(())?,
                b"\xa7srcSize" => self.count()?,
            });
            has_byte_count && has_size
        } else if self.eat(b"\xa4kind\xa9RunLength") {
            let [_, has_size] = entries!(self, len, {
                b"\xa7srcType" => self.data_type()?,
                b"\xa7srcSize" => demand.add_runs(self.count()?.into(), chain.part, chain.is_of_offsets),
            });
            has_size
        } else if self.eat(b"\xa4kind\xa5Delta") {
            entries!(self, len, {
                b"\xa7srcType" => self.data_type()?,
                b"\xa6origin" => self.integer()?,
            });
            true
        } else if self.eat(b"\xa4kind\xaaFixedPoint") {
            demand.per_row += Demand::SCALED * u64::from(!chain.is_of_offsets);
            let [_, has_factor] = entries!(self, len, {
                b"\xa7srcType" => self.data_type()?,
                b"\xa6factor" => self.number()?,
            });
            has_factor
        } else {
            false
        };
        is_whole.then_some(())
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
