//! The types of attribute values.

use std::fmt;
use std::ops::Range;

/// The type of one element of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// `bool`, stored as one byte.
    Bool,
    /// `i8`.
    I8,
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64`.
    I64,
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`.
    U64,
    /// `f32`, kept bit for bit.
    F32,
    /// `f64`, kept bit for bit.
    F64,
}

impl Type {
    /// The bytes of one value.
    pub fn width(self) -> usize {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub(crate) fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64)
    }

    pub(crate) fn is_integer(self) -> bool {
        !matches!(self, Self::Bool | Self::F32 | Self::F64)
    }

    /// The values of an integer type.
    pub(crate) fn range(self) -> Range<i128> {
        let count = 1 << (8 * self.width());
        let lowest = if self.is_signed() { -count / 2 } else { 0 };
        lowest..lowest + count
    }

    /// All the bits of one value.
    pub(crate) fn mask(self) -> u64 {
        u64::MAX >> (64 - 8 * self.width())
    }

    /// The bits of the value that `bytes` starts with.
    #[inline]
    pub(crate) fn load(self, bytes: &[u8]) -> u64 {
        // A copy of constant length is one instruction; one of variable length is a call.
        fn load<const WIDTH: usize>(bytes: &[u8]) -> u64 {
            let mut word = [0; 8];
            word[..WIDTH].copy_from_slice(&bytes[..WIDTH]);
            u64::from_le_bytes(word)
        }
        match self.width() {
            1 => load::<1>(bytes),
            2 => load::<2>(bytes),
            4 => load::<4>(bytes),
            _ => load::<8>(bytes),
        }
    }

    /// Turns the bits of a value that was loaded in one byte order into those of the other.
    #[inline]
    pub(crate) fn swap_bytes(self, bits: u64) -> u64 {
        bits.swap_bytes() >> (64 - 8 * self.width())
    }

    /// Writes the low bytes of `bits` at the start of `out`.
    #[inline]
    pub(crate) fn store(self, bits: u64, out: &mut [u8]) {
        let bytes = bits.to_le_bytes();
        match self.width() {
            1 => out[0] = bytes[0],
            2 => out[..2].copy_from_slice(&bytes[..2]),
            4 => out[..4].copy_from_slice(&bytes[..4]),
            _ => out[..8].copy_from_slice(&bytes),
        }
    }

    /// The bits of the value that is nearest to `value`, if that lies within the type's range.
    #[cfg(feature = "models")]
    #[inline]
    pub(crate) fn nearest(self, value: f64) -> u64 {
        match self {
            Self::F32 => (value as f32).to_bits().into(),
            Self::F64 => value.to_bits(),
            Self::Bool => (value != 0.0).into(),
            _ if self.is_signed() => (value as i64).cast_unsigned() & self.mask(),
            _ => value as u64 & self.mask(),
        }
    }

    /// The number that `bits` stand for.
    pub(crate) fn number(self, bits: u64) -> Number {
        let unused = 64 - 8 * self.width();
        match self {
            Self::F32 => Number::Single(f32::from_bits(bits as u32)),
            Self::F64 => Number::Double(f64::from_bits(bits)),
            _ if self.is_signed() => Number::Signed((bits << unused) as i64 >> unused),
            _ => Number::Unsigned(bits),
        }
    }
}

/// The name of the Rust type.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_ascii_lowercase())
    }
}

/// A value of any [`Type`]. It prints with the shortest digits that read back the same.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Signed(i64),
    Unsigned(u64),
    Single(f32),
    Double(f64),
}

impl Number {
    pub(crate) fn as_integer(self) -> Option<i128> {
        match self {
            Self::Signed(value) => Some(value.into()),
            Self::Unsigned(value) => Some(value.into()),
            Self::Single(_) | Self::Double(_) => None,
        }
    }

    /// The `f64` with the same digits, so that the `f32` 0.1 is shown as 0.1.
    #[cfg(feature = "models")]
    pub(crate) fn as_printed(self) -> f64 {
        self.to_string().parse().unwrap_or(self.to_f64())
    }

    /// The nearest `f64`.
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Signed(value) => value as f64,
            Self::Unsigned(value) => value as f64,
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signed(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
            Self::Single(value) => write!(f, "{value:?}"),
            Self::Double(value) => write!(f, "{value:?}"),
        }
    }
}

/// A Rust type that attribute values can have: `bool`, the integers up to 64 bits, and the floats.
pub trait Scalar: Copy + sealed::Bits {
    /// The matching attribute type.
    const TYPE: Type;
}

pub(crate) mod sealed {
    /// A value as the low bits of a word. It cannot be named outside the crate.
    pub trait Bits: bytemuck::NoUninit + bytemuck::CheckedBitPattern {
        /// The value's bits, without sign extension.
        fn into_word(self) -> u64;
        /// The value of the low bits.
        fn from_word(word: u64) -> Self;
    }
}

macro_rules! scalars {
    ($($rust:ty: $name:ident, $into:expr, $from:expr;)*) => {$(
        impl Scalar for $rust {
            const TYPE: Type = Type::$name;
        }

        impl sealed::Bits for $rust {
            fn into_word(self) -> u64 {
                u64::from($into(self))
            }

            fn from_word(word: u64) -> Self {
                $from(word)
            }
        }
    )*};
}

scalars! {
    bool: Bool, u8::from, |word| word != 0;
    i8: I8, i8::cast_unsigned, |word| word as i8;
    i16: I16, i16::cast_unsigned, |word| word as i16;
    i32: I32, i32::cast_unsigned, |word| word as i32;
    i64: I64, i64::cast_unsigned, |word| word as i64;
    u8: U8, u8::from, |word| word as u8;
    u16: U16, u16::from, |word| word as u16;
    u32: U32, u32::from, |word| word as u32;
    u64: U64, u64::from, u64::from;
    f32: F32, f32::to_bits, |word| f32::from_bits(word as u32);
    f64: F64, f64::to_bits, f64::from_bits;
}
