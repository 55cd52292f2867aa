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
            return state.write_u128(without_case(&padded));
        };
        // The last sixteen bytes cover what the whole chunks leave over.
        for chunk in bytes.as_chunks().0.iter().chain([last]) {
            state.write_u128(without_case(chunk));
        }
    }
}

/// This bit is all that tells the cases apart. That it merges a few other characters too does no
/// harm to a hash.
fn without_case(chunk: &[u8; 16]) -> u128 {
    u128::from_ne_bytes(*chunk) | u128::from_ne_bytes([0x20; 16])
}
