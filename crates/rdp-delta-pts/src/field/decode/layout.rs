//! Where the deltas of the next points lie.

use crate::point::Point;

/// How far decoding has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor {
    /// The offset of the next delta, which is past the end if the input is cut short.
    pub(super) position: usize,
    pub(super) last: Point,
}

/// The four deltas of two points.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// Their lengths, as the digits of a number in base 3.
    code: u8,
    /// The sum of those.
    len: u8,
}

/// The size of a table by [`Pair::code`]. Only 81 are used; a power of two needs no bounds check.
pub(super) const CODES: usize = 128;

impl Pair {
    /// The pairs for one byte of zero bits. `flags` has the top bit of each byte ahead, lowest first.
    #[inline(always)]
    pub(super) fn next_two(zeros: u8, flags: u32) -> [Self; 2] {
        let first = PAIRS[usize::from(zeros >> 4)][flags as usize & 0x7f];
        [
            first,
            PAIRS[usize::from(zeros & 15)][(flags >> first.len) as usize & 0x7f],
        ]
    }

    #[inline(always)]
    pub(super) fn code(self) -> usize {
        usize::from(self.code) % CODES
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.len.into()
    }
}

/// The offset and the length of delta `slot` in a pair with this code.
pub(super) const fn span(code: usize, slot: usize) -> (usize, usize) {
    let len = code % 3;
    if slot == 0 {
        return (0, len);
    }
    let later = span(code / 3, slot - 1);
    (len + later.0, later.1)
}

/// By four zero bits, then by the top bits of the seven bytes at which a delta can start.
static PAIRS: [[Pair; 128]; 16] = {
    let mut pairs = [[Pair { code: 0, len: 0 }; 128]; 16];
    let mut index = 0;
    while index < 16 * 128 * 4 {
        let (zeros, flags, slot) = (index / 512, index / 4 % 128, index % 4);
        if zeros & 8 >> slot == 0 {
            let pair = &mut pairs[zeros][flags];
            let len = 1 + (flags >> pair.len & 1) as u8;
            pair.code += len * 3_u8.pow(slot as u32);
            pair.len += len;
        }
        index += 1;
    }
    pairs
};
