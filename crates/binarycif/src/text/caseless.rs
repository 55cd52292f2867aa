//! Names as keys, without regard to letter case and without a copy in lower case.

use std::hash::{Hash, Hasher};

#[derive(Clone, Copy, Eq)]
pub(super) struct Caseless<'t>(pub(super) &'t str);

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let bytes = self.0.as_bytes();
        let Some(last) = bytes.last_chunk::<16>() else {
            let mut padded = [0; 16];
            padded[..bytes.len()].copy_from_slice(bytes);
            return state.write_u128(lower_case(&padded));
        };
        // The last sixteen bytes cover what the whole chunks leave over.
        for chunk in bytes.as_chunks().0.iter().chain([last]) {
            state.write_u128(lower_case(chunk));
        }
    }
}

fn lower_case(chunk: &[u8; 16]) -> u128 {
    let halves: [u64; 2] = bytemuck::cast(*chunk);
    bytemuck::cast(halves.map(|eight| {
        let each = |byte: u8| u64::from_ne_bytes([byte; 8]);
        // Such a sum sets the top bit of each byte that is `least` or more.
        let reaches = |least: u8| (eight & each(0x7f)) + each(0x80 - least);
        let capitals = reaches(b'A') & !reaches(b'Z' + 1) & !eight & each(0x80);
        eight | capitals >> 2
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If other characters were merged too, a file could give a million tags one hash.
    #[test]
    fn only_capitals_change() {
        for first in 0..=u8::MAX {
            let chunk: [u8; 16] = std::array::from_fn(|at| first.wrapping_add(at as u8));
            let expected = chunk.to_ascii_lowercase();
            assert_eq!(lower_case(&chunk).to_ne_bytes()[..], expected);
        }
    }
}
