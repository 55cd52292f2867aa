//! Turns a binary scene, such as ParaView's export, into the XML that browsers play.
//!
//! `cargo run --example x3db_to_xml -- scene.x3db scene.x3d`. A `.x3dz` is gzipped.

use std::fs::{self, File};
use std::{env, io};

use x3d_fi_encoders::{Gzip, WriteOptions, decode, xml};

fn main() -> io::Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    let [from, to] = &args[..] else {
        return Err(io::Error::other("usage: x3db_to_xml IN OUT"));
    };
    let document = decode(&fs::read(from)?)?;
    let gzip = if to.ends_with(".x3dz") {
        Gzip::Yes
    } else {
        Gzip::No
    };
    xml::write_with(
        &document,
        File::create(to)?,
        &WriteOptions::default().with_gzip(gzip),
    )?;
    Ok(())
}
