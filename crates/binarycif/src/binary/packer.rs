//! Appending MessagePack to a buffer, up to the maps of encoded data.

use deltapack_core::memory::exhausted;
use rmp::encode::{self, ByteBuf};

use crate::encoding::{Data, DataType, Encoding};
use crate::number::as_integer;
use crate::{Error, Result};

/// More than a column's maps take, so that only strings and payloads need to reserve room.
const SPARE: usize = 1024;

#[derive(Default)]
pub(super) struct Packer(ByteBuf);

// Writing to a `ByteBuf` cannot fail, so the results of `encode` are dropped.
impl Packer {
    pub(super) fn with_capacity(len: usize) -> Self {
        Self(ByteBuf::with_capacity(len))
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.0.into_vec()
    }

    #[inline]
    pub(super) fn map(&mut self, len: u8) -> &mut Self {
        self.0.as_mut_vec().push(0x80 | len);
        self
    }

    /// The caller writes the items.
    #[inline]
    pub(super) fn array(&mut self, len: usize) -> &mut Self {
        let _ = encode::write_array_len(&mut self.0, len as u32);
        self
    }

    /// A key or another word of the format, all of which are shorter than 32 bytes.
    #[inline(always)]
    pub(super) fn word(&mut self, word: &'static str) -> &mut Self {
        self.0.as_mut_vec().push(0xa0 | word.len() as u8);
        self.0.as_mut_vec().extend_from_slice(word.as_bytes());
        self
    }

    #[inline]
    pub(super) fn integer(&mut self, value: i64) -> &mut Self {
        let _ = encode::write_sint(&mut self.0, value);
        self
    }

    pub(super) fn flag(&mut self, value: bool) -> &mut Self {
        let _ = encode::write_bool(&mut self.0, value);
        self
    }

    pub(super) fn nil(&mut self) -> &mut Self {
        let _ = encode::write_nil(&mut self.0);
        self
    }

    fn float(&mut self, value: f64) -> &mut Self {
        let _ = encode::write_f64(&mut self.0, value);
        self
    }

    pub(super) fn string(&mut self, text: &str) -> Result<&mut Self> {
        let _ = encode::write_str_len(&mut self.0, checked_len(text.len())?);
        self.raw(text.as_bytes())
    }

    pub(super) fn binary(&mut self, bytes: &[u8]) -> Result<&mut Self> {
        let _ = encode::write_bin_len(&mut self.0, checked_len(bytes.len())?);
        self.raw(bytes)
    }

    /// Bytes that are MessagePack already.
    #[inline]
    pub(super) fn raw(&mut self, bytes: &[u8]) -> Result<&mut Self> {
        let out = self.0.as_mut_vec();
        (out.try_reserve(bytes.len() + SPARE))
            .map_err(|_| exhausted::<u8>(out.len() + bytes.len()))?;
        out.extend_from_slice(bytes);
        Ok(self)
    }

    pub(super) fn data(&mut self, data: &Data<'_>) -> Result<&mut Self> {
        self.map(2).word("encoding").chain(data.encodings())?;
        self.word("data").binary(data.bytes())
    }

    fn chain(&mut self, chain: &[Encoding<'_>]) -> Result<&mut Self> {
        self.array(chain.len());
        for encoding in chain {
            self.encoding(encoding)?;
        }
        Ok(self)
    }

    fn encoding(&mut self, encoding: &Encoding<'_>) -> Result<&mut Self> {
        Ok(match *encoding {
            Encoding::ByteArray(data_type) => self
                .kind(2, "ByteArray")
                .word("type")
                .integer(data_type as i64),
            Encoding::FixedPoint { factor, src_type } => {
                self.kind(3, "FixedPoint").src_type(src_type).word("factor");
                // python-ihm and ciftools-java refuse a float, even 10.0.
                match as_integer(factor) {
                    Some(whole) => self.integer(whole.into()),
                    None => self.float(factor),
                }
            }
            Encoding::IntervalQuantization { interval, src_type } => {
                self.kind(5, "IntervalQuantization").src_type(src_type);
                self.word("min")
                    .float(interval.min)
                    .word("max")
                    .float(interval.max);
                self.word("numSteps").integer(interval.num_steps.into())
            }
            Encoding::RunLength { src_type, src_size } => {
                self.kind(3, "RunLength").src_type(src_type);
                self.word("srcSize").integer(src_size as i64)
            }
            Encoding::Delta { origin, src_type } => {
                self.kind(3, "Delta").src_type(src_type);
                self.word("origin").integer(origin.into())
            }
            Encoding::IntegerPacking { packing, src_size } => {
                self.kind(4, "IntegerPacking");
                self.word("byteCount")
                    .integer(packing.data_type().size() as i64);
                self.word("isUnsigned").flag(packing.is_unsigned());
                self.word("srcSize").integer(src_size as i64)
            }
            Encoding::StringArray {
                ref data_encoding,
                ref string_data,
                ref offsets,
            } => {
                self.kind(5, "StringArray");
                self.word("dataEncoding").chain(data_encoding)?;
                self.word("offsetEncoding").chain(offsets.encodings())?;
                self.word("offsets").binary(offsets.bytes())?;
                self.word("stringData").string(string_data)?
            }
        })
    }

    /// Opens the map of an encoding, which has `len` entries.
    #[inline(always)]
    fn kind(&mut self, len: u8, kind: &'static str) -> &mut Self {
        self.map(len).word("kind").word(kind)
    }

    fn src_type(&mut self, data_type: DataType) -> &mut Self {
        self.word("srcType").integer(data_type as i64)
    }
}

fn checked_len(len: usize) -> Result<u32> {
    u32::try_from(len).map_err(|_| Error::unrepresentable("MessagePack holds no column of 4 GiB"))
}
