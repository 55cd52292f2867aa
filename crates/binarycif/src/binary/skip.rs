//! Stepping over a MessagePack value without building it.

/// A search for the end of a value, which can go on when more bytes have arrived.
///
/// It counts the values that are still to come, and a container adds its members to that count.
/// So no stack is needed, however deep they nest.
pub(crate) struct Skipper {
    at: u64,
    pending: u64,
}

impl Skipper {
    /// For the value that begins at `start`.
    pub(crate) fn new(start: usize) -> Self {
        Self {
            at: start as u64,
            pending: 1,
        }
    }

    /// Where the value ends, if that is within `bytes`.
    pub(crate) fn end(&mut self, bytes: &[u8]) -> Option<usize> {
        while self.pending > 0 {
            let (len, members) = measure(bytes.get(usize::try_from(self.at).ok()?..)?)?;
            self.at += len;
            self.pending = (self.pending - 1).saturating_add(members);
        }
        (self.at <= bytes.len() as u64).then_some(self.at as usize)
    }
}

/// The length of the value that starts `bytes`, without its members, and the number of those.
#[inline]
fn measure(bytes: &[u8]) -> Option<(u64, u64)> {
    let &marker = bytes.first()?;
    // Most values are the keys of maps.
    if let 0xa0..=0xbf = marker {
        return Some((1 + u64::from(marker & 0x1f), 0));
    }
    let count = |width: usize| {
        let digits = bytes.get(1..=width)?.iter();
        Some(digits.fold(0, |count, &digit| count << 8 | u64::from(digit)))
    };
    Some(match marker {
        0x80..=0x8f => (1, 2 * u64::from(marker & 0xf)),
        0x90..=0x9f => (1, u64::from(marker & 0xf)),
        // Binary data and strings, then extensions, which also have a type.
        0xc4 | 0xd9 => (2 + count(1)?, 0),
        0xc5 | 0xda => (3 + count(2)?, 0),
        0xc6 | 0xdb => (5 + count(4)?, 0),
        0xc7 => (3 + count(1)?, 0),
        0xc8 => (4 + count(2)?, 0),
        0xc9 => (6 + count(4)?, 0),
        0xd4..=0xd8 => (2 + (1 << (marker - 0xd4)), 0),
        // Floats and integers.
        0xca => (5, 0),
        0xcb => (9, 0),
        0xcc..=0xd3 => (1 + (1 << (marker & 3)), 0),
        // Arrays and maps.
        0xdc => (3, count(2)?),
        0xdd => (5, count(4)?),
        0xde => (3, 2 * count(2)?),
        0xdf => (5, 2 * count(4)?),
        _ => (1, 0),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_marker_ends_where_rmpv_ends_it() {
        for marker in 0..=u8::MAX {
            for count in [&[2][..], &[0, 2], &[0, 0, 0, 2]] {
                let bytes = [&[marker], count, &[1; 600]].concat();
                let mut rest = &bytes[..];
                let read = rmpv::decode::read_value_ref(&mut rest).map(drop);
                let expected = read.ok().map(|()| bytes.len() - rest.len());
                // Byte by byte, as from a slow pipe.
                let mut skipper = Skipper::new(0);
                let found = (0..=bytes.len()).find_map(|len| skipper.end(&bytes[..len]));
                assert_eq!(found, expected, "{marker:#x} {count:?}");
            }
        }
    }
}
