//! The output of deflate, bit by bit.

use super::prefix_code::Word;

/// Packs bits from the lowest up.
#[derive(Default)]
pub(super) struct Bits {
    /// The whole bytes, the partial one, and then room.
    bytes: Vec<u8>,
    whole: usize,
    partial: u64,
    partial_len: u32,
}

impl Bits {
    /// Goes on after `bytes`.
    pub(super) fn after(bytes: Vec<u8>) -> Self {
        Self {
            whole: bytes.len(),
            bytes,
            ..Self::default()
        }
    }

    fn len(&self) -> usize {
        self.whole + usize::from(self.partial_len > 0)
    }

    pub(super) fn make_room(&mut self, bytes: usize) {
        self.bytes.resize(self.len() + bytes + size_of::<u64>(), 0);
    }

    /// Pads to a whole byte, and appends `bytes`.
    pub(super) fn put_aligned(&mut self, bytes: &[u8]) {
        self.bytes.truncate(self.len());
        self.bytes.extend_from_slice(bytes);
        (self.whole, self.partial, self.partial_len) = (self.bytes.len(), 0, 0);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        let mut bytes = self.into_bytes();
        bytes.shrink_to_fit();
        bytes
    }

    /// Like [`finish`](Self::finish), but the vector keeps its room.
    pub(super) fn into_bytes(mut self) -> Vec<u8> {
        self.bytes.truncate(self.len());
        self.bytes
    }

    /// Appends up to 56 bits with one store, and no branch on their number.
    #[inline]
    pub(super) fn put<const N: usize>(&mut self, words: [Word; N]) {
        let (mut bits, mut len) = (0, 0);
        for word in words {
            bits |= u64::from(word.bits) << len;
            len += u32::from(word.len);
        }
        let (bits, len) = (
            self.partial | bits << self.partial_len,
            self.partial_len + len,
        );
        self.bytes[self.whole..][..8].copy_from_slice(&bits.to_le_bytes());
        self.whole += len as usize / 8;
        (self.partial, self.partial_len) = (bits >> (len & !7), len % 8);
    }
}
