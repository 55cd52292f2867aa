//! The two wrappers around a deflate stream: zlib (RFC 1950) and gzip (RFC 1952).

/// The wrapper around a deflate stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// A two-byte header and an Adler-32.
    Zlib,
    /// A gzip file: one or more members, each with a CRC-32 and a length.
    Gzip,
}

const DEFLATE_METHOD: u8 = 8;
pub(crate) const GZIP_SIGNATURE: [u8; 3] = [0x1f, 0x8b, DEFLATE_METHOD];

/// Whether `bytes` starts with a gzip header.
pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&GZIP_SIGNATURE)
}

/// Whether `bytes` starts with a zlib header that needs no preset dictionary.
pub fn is_zlib(bytes: &[u8]) -> bool {
    matches!(*bytes, [method, flags, ..] if method & 0x8f == DEFLATE_METHOD
        && flags & 0x20 == 0
        && u16::from_be_bytes([method, flags]) % 31 == 0)
}

impl Container {
    pub(crate) fn header(self, level: u8) -> &'static [u8] {
        match (self, level) {
            // No name and no time, so that equal input gives equal output.
            (Self::Gzip, _) => &[0x1f, 0x8b, DEFLATE_METHOD, 0, 0, 0, 0, 0, 0, 0xff],
            (Self::Zlib, 0..=1) => &[0x78, 0x01],
            (Self::Zlib, 2..=5) => &[0x78, 0x5e],
            (Self::Zlib, 6) => &[0x78, 0x9c],
            (Self::Zlib, _) => &[0x78, 0xda],
        }
    }
}

// zlib-rs brings its tables anyway, and those of crc32fast would add 16 kB to a download.
#[cfg(all(target_family = "wasm", feature = "zlib-rs"))]
pub(crate) use zlib_rs::crc32::crc32;

/// The CRC-32 of what gave `start`, followed by `data`.
#[cfg(not(all(target_family = "wasm", feature = "zlib-rs")))]
pub(crate) fn crc32(start: u32, data: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(start);
    hasher.update(data);
    hasher.finalize()
}

/// The running checksum that ends a stream.
pub(crate) enum Checksum {
    Adler(simd_adler32::Adler32),
    Crc { crc: u32, len: u32 },
}

impl Checksum {
    pub(crate) fn new(container: Container) -> Self {
        match container {
            Container::Zlib => Self::Adler(simd_adler32::Adler32::new()),
            Container::Gzip => Self::Crc { crc: 0, len: 0 },
        }
    }

    pub(crate) fn update(&mut self, data: &[u8]) {
        match self {
            Self::Adler(adler) => adler.write(data),
            Self::Crc { crc, len } => {
                *crc = crc32(*crc, data);
                *len = len.wrapping_add(data.len() as u32);
            }
        }
    }

    pub(crate) fn append_trailer(&self, out: &mut Vec<u8>) {
        match self {
            Self::Adler(adler) => out.extend(adler.finish().to_be_bytes()),
            Self::Crc { crc, len } => {
                out.extend(crc.to_le_bytes());
                out.extend(len.to_le_bytes());
            }
        }
    }

    pub(crate) fn trailer(&self) -> Vec<u8> {
        let mut trailer = Vec::new();
        self.append_trailer(&mut trailer);
        trailer
    }
}
