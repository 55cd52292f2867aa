//! Recognizing an input: by its content, then by its extension.

use anyhow::{Result, bail};

use super::Format;
use crate::family;

/// The format of a file that starts with `head` and whose extension says `named`.
pub(crate) fn detect(head: &[u8], named: Option<Format>) -> Result<Format> {
    if let Some(format) = family::ALL.iter().find_map(|family| family.sniff(head)) {
        return Ok(format);
    }
    let readable = Format::names(Format::is_readable);
    if let Some(kind) = foreign_kind(head) {
        bail!("this looks like {kind}; deltapack reads {readable}");
    }
    if let Some(format) = named {
        return Ok(format);
    }
    let text = deltapack_core::text::decode_head(head);
    let kind = match text.trim_start().chars().next() {
        None => bail!("the file is empty"),
        Some(_) if text.contains('\0') => "binary data of no known format",
        Some('<') => "XML that is not X3D",
        Some(_) => "text of no known format",
    };
    bail!("this looks like {kind}; if it is one of {readable}, say which with --from")
}

/// Signatures of what people mistake for our formats, or get from a failed download.
const BINARY_SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff\xe0\0\x10JFIF", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"\xfd7zXZ", "an xz file"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard file"),
    (b"BZh91AY", "a bzip2 file"),
    (b"\x7fELF", "a program"),
    (b"glTF", "a binary glTF model"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\xd4\xc3\xb2\xa1", "a packet capture"),
    (b"\x0a\x0d\x0d\x0a", "a packet capture"),
];

/// The same for text, in lower case.
const TEXT_SIGNATURES: &[(&str, &str)] = &[
    ("<!doctype html", "an HTML page"),
    ("<html", "an HTML page"),
    ("<svg", "an SVG image"),
    ("<vtkfile", "a VTK data file"),
    ("# vtk datafile", "a VTK data file"),
    ("#vrml", "a VRML scene"),
    ("#x3d v", "X3D in the ClassicVRML encoding"),
    ("header    ", "a structure in the legacy PDB format"),
    ("atom      ", "a structure in the legacy PDB format"),
    ("remark   ", "a structure in the legacy PDB format"),
    ("cryst1 ", "a structure in the legacy PDB format"),
    ("ply\n", "a PLY mesh"),
    ("ply\r", "a PLY mesh"),
    ("solid ", "an STL mesh"),
    ("x,y,z", "voxel CSV, which is only written"),
    ("version https://git-lfs", "a Git LFS pointer"),
];

/// What a file that starts with `head` looks like, if that is something else we know.
pub(crate) fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    if let Some((_, kind)) = BINARY_SIGNATURES.iter().find(|row| head.starts_with(row.0)) {
        return Some(kind);
    }
    if head.get(257..262) == Some(b"ustar") {
        return Some("a tar archive");
    }
    let text = deltapack_core::text::decode_head(head).to_ascii_lowercase();
    let text = text.trim_start();
    // VL32 and CUB have no signature and may start with any byte, but soon hold a zero.
    if text.contains('\0') {
        return None;
    }
    if text.starts_with('{') && text[1..].trim_start().starts_with('"') {
        return Some("JSON");
    }
    let row = TEXT_SIGNATURES.iter().find(|row| text.starts_with(row.0))?;
    Some(row.1)
}
