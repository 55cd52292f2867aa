//! MessagePack under limits, and typed access to its maps.
//!
//! The outer maps and arrays are walked in place, and a column is read as a [`ValueRef`]. A tree of
//! the whole file would be ten times its size, and would not know its offsets.

use std::borrow::Cow;
use std::io::{self, Read};

use deltapack_core::{Budget, Lease};
use rmp::decode::{ValueReadError, read_array_len, read_map_len};
use rmpv::ValueRef;
use rmpv::decode::{self, value_ref::BorrowRead};

use super::skip::Skipper;
use crate::{Error, ErrorKind, Result};

/// Deeper than this, rmpv's recursion could outgrow a small stack.
const DEPTH_CEILING: usize = 256;

#[derive(Clone)]
pub(crate) struct Reader<'a, 'b> {
    /// Where in the file `rest` ends.
    len: usize,
    pub(super) rest: &'a [u8],
    pub(super) depth: usize,
    max_depth: usize,
    pub(super) budget: &'b Budget,
}

impl<'a, 'b> Reader<'a, 'b> {
    /// Reads `bytes`, which lie at `offset` in their file.
    pub(crate) fn new(
        bytes: &'a [u8],
        offset: usize,
        max_depth: usize,
        budget: &'b Budget,
    ) -> Self {
        Self {
            len: offset + bytes.len(),
            rest: bytes,
            depth: 0,
            max_depth: max_depth.min(DEPTH_CEILING),
            budget,
        }
    }

    pub(crate) fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    pub(super) fn levels_left(&self) -> usize {
        self.max_depth - self.depth
    }

    /// Takes the next value. If that is bin, the result reads the MessagePack in it.
    pub(super) fn wrapped(&mut self) -> Result<Option<Self>> {
        let ValueRef::Binary(rest) = self.value()? else {
            return Ok(None);
        };
        let len = self.offset();
        Ok(Some(Self { len, rest, ..*self }))
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Walks a map. `entry` gets each key, and must read the value.
    pub(super) fn map(
        &mut self,
        mut entry: impl FnMut(&mut Self, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let len = self.map_len()?;
        self.members(len, |reader| {
            let key = reader.key()?;
            entry(reader, key)
        })
    }

    pub(super) fn map_len(&mut self) -> Result<u32> {
        self.container_len("a map", read_map_len)
    }

    pub(super) fn array_len(&mut self) -> Result<u32> {
        self.container_len("an array", read_array_len)
    }

    fn container_len(
        &mut self,
        expected: &str,
        read_len: fn(&mut &'a [u8]) -> std::result::Result<u32, ValueReadError>,
    ) -> Result<u32> {
        let start = self.offset();
        let len = read_len(&mut self.rest).map_err(|error| match error {
            ValueReadError::TypeMismatch(_) => {
                Error::invalid(format!("expected {expected}")).at_index(start)
            }
            _ => self.truncated(),
        })?;
        if self.depth == self.max_depth {
            return Err(self.too_deep().at_index(start));
        }
        Ok(len)
    }

    /// Walks the `len` members of a map or an array. `member` must read one.
    #[inline]
    pub(super) fn members(
        &mut self,
        len: u32,
        mut member: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.depth += 1;
        for _ in 0..len {
            let start = self.offset();
            member(self).map_err(|error| error.at_index(start))?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Reads the key of an entry. It is empty unless it is one that a file could mean.
    #[inline]
    pub(super) fn key(&mut self) -> Result<&'a [u8]> {
        if let Some((key, rest)) = self.short_string() {
            self.rest = rest;
            return Ok(key);
        }
        Ok(match self.value()? {
            ValueRef::String(key) => key.into_str().unwrap_or_default().as_bytes(),
            ValueRef::Binary(key) => key,
            _ => &[],
        })
    }

    /// Reads the value of `key`, which must be a string.
    pub(super) fn string(&mut self, key: &'static str) -> Result<Cow<'a, str>> {
        if let Some((bytes, rest)) = self.short_string()
            && let Ok(text) = str::from_utf8(bytes)
        {
            self.rest = rest;
            return Ok(text.into());
        }
        let value = &self.value()?;
        Field { key, value }.string()
    }

    /// The same for a number of things.
    pub(super) fn count(&mut self, key: &'static str) -> Result<usize> {
        if let [small @ ..0x80, rest @ ..] = self.rest {
            self.rest = rest;
            return Ok((*small).into());
        }
        let value = &self.value()?;
        Field { key, value }.integer()
    }

    /// The bytes of the string of under 32 that comes next, and those after it.
    #[inline]
    fn short_string(&self) -> Option<(&'a [u8], &'a [u8])> {
        match self.rest {
            [marker @ 0xa0..0xc0, rest @ ..] => rest.split_at_checked((marker & 0x1f).into()),
            _ => None,
        }
    }

    /// Steps over a value without building it.
    pub(super) fn skip(&mut self) -> Result<()> {
        let len = Skipper::new(0)
            .end(self.rest)
            .ok_or_else(|| self.truncated())?;
        self.rest = &self.rest[len..];
        Ok(())
    }

    /// The string under `key` in the map that comes next, which is left in place. Some writers put
    /// a name after the thing that it names. Any fault is left to whoever reads the map.
    pub(super) fn peek_string(&self, key: &'static str) -> Option<Cow<'a, str>> {
        let mut ahead = self.clone();
        for _ in 0..ahead.map_len().ok()? {
            if ahead.key().ok()? == key.as_bytes() {
                return ahead.string(key).ok();
            }
            ahead.skip().ok()?;
        }
        None
    }

    /// Reads a whole value, borrowing its strings and bytes.
    pub(super) fn value(&mut self) -> Result<ValueRef<'a>> {
        let mut meter = Meter {
            rest: self.rest,
            reads: 0,
            lease: Lease::new(self.budget),
            refusal: None,
        };
        // rmpv counts two for each level, and three for a string at the bottom.
        let rmpv_depth = 2 * self.levels_left() + 3;
        let value = decode::read_value_ref_with_max_depth(&mut meter, rmpv_depth);
        self.rest = meter.rest;
        value.map_err(|error| match (meter.refusal, error) {
            (Some(refusal), _) => refusal.at_index(self.offset()),
            (None, decode::Error::DepthLimitExceeded) => self.too_deep().at_index(self.offset()),
            (None, _) => self.truncated(),
        })
    }

    fn truncated(&self) -> Error {
        Error::from(ErrorKind::Truncated).at_index(self.len)
    }

    fn too_deep(&self) -> Error {
        let limit = self.max_depth;
        ErrorKind::DepthLimit { limit }.into()
    }
}

/// The value that starts `bytes`, which is known to be whole and within the limits.
pub(super) fn read_sound(mut bytes: &[u8]) -> Result<ValueRef<'_>> {
    decode::read_value_ref(&mut bytes).map_err(|_| ErrorKind::Truncated.into())
}

/// Charges for the tree that rmpv builds, where one byte of input can take a hundred of memory.
/// Each node costs rmpv at least one read.
struct Meter<'a, 'b> {
    rest: &'a [u8],
    reads: usize,
    lease: Lease<'b>,
    refusal: Option<Error>,
}

impl Read for Meter<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.rest.read(buffer)
    }

    #[inline]
    fn read_exact(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        const BATCH: usize = 1024;
        // The worst case is an array of one item, which has room for four.
        const NODE_BYTES: usize = 4 * size_of::<ValueRef<'_>>();
        self.reads += 1;
        if self.reads.is_multiple_of(BATCH)
            && let Err(refusal) = self.lease.charge(BATCH * NODE_BYTES)
        {
            self.refusal = Some(refusal.into());
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.rest.read_exact(buffer)
    }
}

impl<'a> BorrowRead<'a> for Meter<'a, '_> {
    fn fill_buf(&self) -> &'a [u8] {
        self.rest
    }

    fn consume(&mut self, len: usize) {
        self.rest = &self.rest[len..];
    }
}

/// python-ihm 0.19 writes keys and strings as bin.
fn key_bytes<'v>(key: &'v ValueRef<'_>) -> &'v [u8] {
    match key {
        ValueRef::String(key) => key.as_bytes(),
        ValueRef::Binary(key) => key,
        _ => &[],
    }
}

/// The entries of a map, in any order. Unknown keys are never looked at.
#[derive(Clone, Copy)]
pub(super) struct Map<'v, 'a>(&'v [(ValueRef<'a>, ValueRef<'a>)]);

impl<'v, 'a> Map<'v, 'a> {
    pub(super) fn new(value: &'v ValueRef<'a>) -> Result<Self> {
        match value {
            ValueRef::Map(entries) => Ok(Self(entries)),
            _ => Err(Error::invalid("expected a map")),
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// The value of `key`, unless it is absent or nil.
    pub(super) fn find(self, key: &'static str) -> Option<Field<'v, 'a>> {
        let (_, value) = (self.0.iter()).find(|(name, _)| key_bytes(name) == key.as_bytes())?;
        (!matches!(value, ValueRef::Nil)).then_some(Field { key, value })
    }

    pub(super) fn get(self, key: &'static str) -> Result<Field<'v, 'a>> {
        required(self.find(key), key)
    }
}

pub(super) fn required<T>(value: Option<T>, key: &str) -> Result<T> {
    value.ok_or_else(|| Error::invalid(format!("the key `{key}` is missing")))
}

/// A value, with its key for messages.
#[derive(Clone, Copy)]
pub(super) struct Field<'v, 'a> {
    pub(super) key: &'static str,
    pub(super) value: &'v ValueRef<'a>,
}

impl<'v, 'a> Field<'v, 'a> {
    fn is_not(self, expected: &str) -> Error {
        Error::invalid(format!("`{}` is not {expected}", self.key))
    }

    pub(super) fn map(self) -> Result<Map<'v, 'a>> {
        Map::new(self.value).map_err(|_| self.is_not("a map"))
    }

    pub(super) fn array(self) -> Result<&'v [ValueRef<'a>]> {
        match self.value {
            ValueRef::Array(items) => Ok(items),
            _ => Err(self.is_not("an array")),
        }
    }

    pub(super) fn bytes(self) -> Result<&'a [u8]> {
        match self.value {
            ValueRef::Binary(bytes) => Ok(bytes),
            _ => Err(self.is_not("binary data")),
        }
    }

    pub(super) fn flag(self) -> Result<bool> {
        match self.value {
            ValueRef::Boolean(flag) => Ok(*flag),
            _ => Err(self.is_not("true or false")),
        }
    }

    pub(super) fn string(self) -> Result<Cow<'a, str>> {
        let text = match *self.value {
            ValueRef::String(text) => (text.into_str().map(Cow::Borrowed))
                .or_else(|| join_surrogates(text.as_bytes()).map(Cow::Owned)),
            ValueRef::Binary(bytes) => str::from_utf8(bytes).ok().map(Cow::Borrowed),
            _ => None,
        };
        text.ok_or_else(|| self.is_not("a UTF-8 string"))
    }

    /// JavaScript has one type of number, and ModelServer 0.9.9 writes an `origin` as a string.
    pub(super) fn number(self) -> Result<f64> {
        let number = match self.value {
            ValueRef::Integer(integer) => integer.as_f64(),
            ValueRef::F32(float) => Some((*float).into()),
            ValueRef::F64(float) => Some(*float),
            ValueRef::String(text) => text.as_str().and_then(|text| text.parse().ok()),
            _ => None,
        };
        number.ok_or_else(|| self.is_not("a number"))
    }

    pub(super) fn integer<T: TryFrom<i64>>(self) -> Result<T> {
        let number = self.number()?;
        let whole = (number as i64 as f64 == number).then_some(number as i64);
        (whole.and_then(|whole| whole.try_into().ok()))
            .ok_or_else(|| Error::invalid(format!("`{}` cannot be {number}", self.key)))
    }
}

/// Repairs Mol*'s UTF-8, which has each half of a surrogate pair as three bytes.
fn join_surrogates(mut bytes: &[u8]) -> Option<String> {
    let unit =
        |middle: u8, last: u8| 0xd000 | u16::from(middle & 0x3f) << 6 | u16::from(last & 0x3f);
    let mut text = String::new();
    loop {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        text.push_str(valid);
        match bytes[valid.len()..] {
            [] => return Some(text),
            [
                0xed,
                a @ 0xa0..=0xaf,
                b,
                0xed,
                c @ 0xb0..=0xbf,
                d,
                ref rest @ ..,
            ] => {
                text.push(char::decode_utf16([unit(a, b), unit(c, d)]).next()?.ok()?);
                bytes = rest;
            }
            _ => return None,
        }
    }
}
