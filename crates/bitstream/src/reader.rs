//! Reading bit fields, most significant bit first.

/// The widest field that one 8-byte load holds at any bit offset.
const ONE_LOAD: u32 = 57;

/// Reads fields of 0 to 64 bits from a slice, most significant bit first.
#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> BitReader<'a> {
    /// Starts at the top bit of the first byte.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The bits not yet read.
    pub fn remaining(&self) -> u64 {
        self.bytes.len() as u64 * 8 - self.position
    }

    /// The next field, or `None` if too few bits remain or `width` is over 64.
    #[inline]
    pub fn read(&mut self, width: u32) -> Option<u64> {
        (width <= 64 && u64::from(width) <= self.remaining()).then(|| self.read_padded(width))
    }

    /// Fills `out` with `convert` of the next fields. Fails as [`read`](Self::read) does, and then
    /// consumes nothing.
    #[inline]
    pub fn unpack<T>(
        &mut self,
        width: u32,
        out: &mut [T],
        mut convert: impl FnMut(u64) -> T,
    ) -> Option<()> {
        if width > 64 || (out.len() as u64).checked_mul(width.into())? > self.remaining() {
            return None;
        }
        let mut done = 0;
        if (1..=ONE_LOAD).contains(&width) {
            let mut position = self.position;
            for slot in out.iter_mut() {
                let Some(word) = self.bytes[(position / 8) as usize..].first_chunk() else {
                    break;
                };
                *slot = convert(u64::from_be_bytes(*word) << (position % 8) >> (64 - width));
                position += u64::from(width);
                done += 1;
            }
            self.position = position;
        }
        for slot in &mut out[done..] {
            *slot = convert(self.read_padded(width));
        }
        Some(())
    }

    /// Any width at any position, through a 16-byte window that is zero past the end.
    #[inline]
    fn read_padded(&mut self, width: u32) -> u64 {
        let rest = &self.bytes[(self.position / 8) as usize..];
        let window = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        let aligned = u128::from_be_bytes(window) << (self.position % 8);
        self.position += u64::from(width);
        aligned.unbounded_shr(128 - width) as u64
    }
}
