//! Telling quickly that a name is not among a few dozen others.

/// A hash of a name's length and ends, the same in any letter case. A file can make them all alike.
#[derive(Clone, Copy)]
pub(crate) struct Digest(u8);

impl Digest {
    #[inline]
    pub(crate) fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let ends = match (bytes.first_chunk(), bytes.last_chunk(), bytes) {
            (Some(&head), Some(&tail), _) => [head, tail].map(u64::from_le_bytes),
            (.., &[first, .., last]) => [u64::from(first) << 8 | u64::from(bytes[1]), last.into()],
            _ => [bytes.first().map_or(0, |&only| only.into()), 0],
        };
        let [head, tail] = ends.map(|eight| eight | u64::from_le_bytes([0x20; 8]));
        let mixed = (head ^ tail.rotate_left(29)).wrapping_add(bytes.len() as u64);
        Self((mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8)
    }
}

/// A bit for each digest.
#[derive(Clone, Copy, Default)]
pub(crate) struct Digests([u64; 4]);

impl Digests {
    #[inline]
    pub(crate) fn contains(&self, Digest(digest): Digest) -> bool {
        self.0[usize::from(digest / 64)] >> (digest % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn insert(&mut self, Digest(digest): Digest) {
        self.0[usize::from(digest / 64)] |= 1 << (digest % 64);
    }
}
