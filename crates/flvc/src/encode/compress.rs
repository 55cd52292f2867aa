//! Deflating the stream.

use std::io::{self, Write};

pub(super) fn write<W: Write>(pieces: Vec<Vec<u8>>, level: u8, writer: W) -> io::Result<W> {
    let options = zlib::Options::new(zlib::Container::Zlib, level);
    let mut writer = zlib::Writer::new(writer, &options);
    for piece in pieces {
        writer.write_all(&piece)?;
    }
    writer.finish()
}
