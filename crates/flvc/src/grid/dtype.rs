//! The type of one number of an array, which NumPy spells like `<f4`.

use deltapack_core::message::excerpt;

use super::half;
use crate::{Error, Result, Type};

#[derive(Clone, Copy)]
pub(crate) struct Dtype {
    /// What it is read as. Half-precision floats become `f32`, which holds them all.
    pub(crate) ty: Type,
    /// Its bytes in the array.
    pub(crate) size: usize,
    big_endian: bool,
}

impl Dtype {
    pub(super) fn native(ty: Type) -> Self {
        Self {
            ty,
            size: ty.width(),
            big_endian: cfg!(target_endian = "big"),
        }
    }

    pub(super) fn is_half(self) -> bool {
        self.size != self.ty.width()
    }

    /// Whether its bytes are those that a voxel's record has.
    pub(super) fn is_as_stored(self) -> bool {
        !self.is_half() && (!self.big_endian || self.size == 1)
    }

    pub(crate) fn parse(text: &[u8]) -> Result<Self> {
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
    pub(crate) fn load(self, bytes: &[u8]) -> u64 {
        let is_half = self.is_half();
        let stored = if is_half { Type::U16 } else { self.ty };
        let bits = stored.load(bytes);
        let bits = if self.big_endian {
            stored.swap_bytes(bits)
        } else {
            bits
        };
        if is_half {
            half::widen(bits as u32).into()
        } else {
            bits
        }
    }
}

/// How NumPy spells `ty` in the byte `order` `<` or `>`.
pub(crate) fn spell(ty: Type, order: char) -> String {
    let kind = match ty {
        Type::Bool => 'b',
        _ if ty.is_signed() => 'i',
        _ if ty.is_integer() => 'u',
        _ => 'f',
    };
    let order = if ty.width() == 1 { '|' } else { order };
    format!("{order}{kind}{}", ty.width())
}
