//! The type of one number, such as `<f4`.

use deltapack_core::message::excerpt;

use crate::{Error, Result, Type};

#[derive(Clone, Copy)]
pub(super) struct Dtype {
    /// What it is read as. Half-precision floats become `f32`, which holds them all.
    pub(super) ty: Type,
    /// Its bytes in the file.
    pub(super) size: usize,
    big_endian: bool,
}

impl Dtype {
    pub(super) fn parse(text: &[u8]) -> Result<Self> {
        let code = match text {
            [b'<' | b'>' | b'|' | b'=', code @ ..] | code => code,
        };
        let ty = match code {
            b"b1" | b"?" => Type::Bool,
            b"i1" => Type::I8,
            b"i2" => Type::I16,
            b"i4" => Type::I32,
            b"i8" => Type::I64,
            b"u1" => Type::U8,
            b"u2" => Type::U16,
            b"u4" => Type::U32,
            b"u8" => Type::U64,
            b"f2" | b"f4" => Type::F32,
            b"f8" => Type::F64,
            [b'O', ..] => {
                let cause = "the array holds Python objects, and a pickle is never loaded";
                return Err(Error::unsupported(cause));
            }
            _ => {
                let text = String::from_utf8_lossy(text);
                let cause = format!(
                    "the type {} is no integer, bool or float of up to 64 bits",
                    excerpt(&text)
                );
                return Err(Error::unsupported(cause));
            }
        };
        Ok(Self {
            ty,
            size: if code == b"f2" { 2 } else { ty.width() },
            big_endian: text.starts_with(b">"),
        })
    }

    /// The bits, as [`ty`](Self::ty), of the number that `bytes` starts with.
    #[inline]
    pub(super) fn load(self, bytes: &[u8]) -> u64 {
        let is_half = self.size != self.ty.width();
        let stored = if is_half { Type::U16 } else { self.ty };
        let bits = stored.load(bytes);
        let bits = if self.big_endian {
            stored.swap_bytes(bits)
        } else {
            bits
        };
        if is_half {
            widen_half(bits as u32).into()
        } else {
            bits
        }
    }
}

/// The bits of the `f32` that equals a half-precision float.
fn widen_half(half: u32) -> u32 {
    // Moved into an `f32` as they are, exponent and mantissa make a number 2^112 times too small.
    const SCALE: f32 = (1u128 << 112) as f32;
    const TOP_EXPONENT: u32 = 0x7c00;
    let (sign, moved) = ((half & 0x8000) << 16, (half & 0x7fff) << 13);
    match half & TOP_EXPONENT {
        TOP_EXPONENT => sign | f32::INFINITY.to_bits() | moved,
        _ => sign | (f32::from_bits(moved) * SCALE).to_bits(),
    }
}
