//! Recognizing an input: by its content, then by its extension.

use deltapack_core::text::decode_head;

use crate::content::Content;
use crate::error::{Error, ErrorKind, Result};
use crate::format::Format;
use crate::wording::{Advice, Wording};

/// What the format crates look at to recognize a file.
const HEAD_LEN: usize = 4 << 10;
/// The same for text that starts with a comment, which may be long.
const LONG_HEAD_LEN: usize = 4 << 20;

pub(crate) const EMPTY: &str = "the file is empty";

/// The format of `content`, whose extension says `named`.
pub(crate) fn format(content: &mut Content, named: Option<Format>) -> Result<Format> {
    let head = content.head(HEAD_LEN)?;
    // An archive starts with a member's name, such as `data_1.cif`, which could pass for content.
    if is_tar(head) {
        let cause = "this looks like a tar archive; unpack it first, or convert its members with ";
        let cause = Wording::new(cause).advise(Advice::of("out-dir"), "");
        return Err(Error::worded(ErrorKind::Unsupported, cause));
    }
    if let Some(format) = sniff(head) {
        return Ok(format);
    }
    let readable = || Format::names(Format::is_readable);
    if let Some(kind) = foreign_kind(head) {
        let way_on = match kind {
            PDB => {
                "get the entry as mmCIF, or make that with `gemmi convert in.pdb out.cif`".into()
            }
            _ => format!("deltapack reads {}", readable()),
        };
        let cause = format!("this looks like {kind}; {way_on}");
        return Err(Error::new(ErrorKind::Unsupported, cause));
    }
    let text = decode_head(head);
    let (first, is_binary) = (text.trim_start().chars().next(), text.contains('\0'));
    if !is_binary
        && matches!(first, None | Some('#' | '<'))
        && let Some(format) = sniff(content.head(LONG_HEAD_LEN)?)
    {
        return Ok(format);
    }
    let kind = match (named, first) {
        (Some(format), _) => return Ok(format),
        (_, None) => return Err(Error::new(ErrorKind::Truncated, EMPTY)),
        _ if is_binary => "binary data of no known format",
        (_, Some('<')) => "XML that is not X3D",
        _ => "text of no known format",
    };
    let cause = format!(
        "this looks like {kind}; if it is one of {}, say which with ",
        readable()
    );
    let cause = Wording::new(cause).advise(Advice::of("from"), "");
    Err(Error::worded(ErrorKind::Unsupported, cause))
}

/// Whether `content` has no bytes, or, as text, only white space.
pub(crate) fn is_empty(content: &mut Content, format: Format) -> Result<bool> {
    let head = content.head(HEAD_LEN)?;
    let is_blank = || head.len() < HEAD_LEN && decode_head(head).trim_ascii().is_empty();
    Ok(head.is_empty() || format.is_text() && is_blank())
}

/// The format that a file's first bytes show, if they do.
fn sniff(head: &[u8]) -> Option<Format> {
    let cif = binarycif::sniff(head).map(|format| match format {
        binarycif::Format::Binary => Format::Bcif,
        _ => Format::Cif,
    });
    let x3d = || match x3d_fi_encoders::sniff(head)? {
        x3d_fi_encoders::Format::FastInfoset => Some(Format::X3db),
        _ => Some(Format::X3d),
    };
    let voxels = || {
        let found = flvc::sniff(head)?;
        Format::all().find(|format| format.as_voxels() == Some(found))
    };
    cif.or_else(x3d).or_else(voxels)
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
    ("solid ", "an STL mesh"),
    ("version https://git-lfs", "a Git LFS pointer"),
];

/// The records that a file in the PDB format may start with, in lower case and with what follows.
const PDB_RECORDS: [&str; 14] = [
    "header    ",
    "title     ",
    "compnd    ",
    "source    ",
    "keywds    ",
    "expdta    ",
    "author    ",
    "remark  ",
    "seqres  ",
    "cryst1 ",
    "model    ",
    "atom   ",
    "hetatm ",
    "pfrmat ts",
];
const PDB: &str = "a structure in the legacy PDB format";

fn is_pdb(text: &str) -> bool {
    // Programs often put the number of a model in another column.
    let number = text
        .strip_prefix("model ")
        .and_then(|rest| rest.lines().next());
    PDB_RECORDS.iter().any(|record| text.starts_with(record))
        || number.is_some_and(|it| it.trim().parse::<u32>().is_ok())
}

pub(crate) fn is_tar(head: &[u8]) -> bool {
    matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) || is_tar_label(head)
}

/// Whether `head` is the label that `tar -V` puts first, which has no signature.
pub(crate) fn is_tar_label(head: &[u8]) -> bool {
    head.get(156) == Some(&b'V') && is_tar_header(head)
}

/// Whether `head` starts with a block that has the checksum of a header.
pub(crate) fn is_tar_header(head: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(block) = head.first_chunk::<512>() else {
        return false;
    };
    let counted = |(at, &byte)| u32::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
    let digits = str::from_utf8(&block[CHECKSUM]).unwrap_or_default();
    u32::from_str_radix(digits.trim_matches([' ', '\0']), 8)
        .is_ok_and(|stored| stored == block.iter().enumerate().map(counted).sum::<u32>())
}

/// What a file that starts with `head` looks like, such as "a PNG image", if it is of a well-known
/// kind that is not ours.
pub fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    if let Some((_, kind)) = BINARY_SIGNATURES.iter().find(|row| head.starts_with(row.0)) {
        return Some(kind);
    }
    if is_tar(head) {
        return Some("a tar archive");
    }
    let text = decode_head(head).to_ascii_lowercase();
    let text = text.trim_start();
    // VL32 and CUB have no signature and may start with any byte, but soon hold a zero.
    if text.contains('\0') {
        return None;
    }
    if text.starts_with('{') && text[1..].trim_start().starts_with('"') {
        return Some("JSON");
    }
    if is_pdb(text) {
        return Some(PDB);
    }
    let row = TEXT_SIGNATURES.iter().find(|row| text.starts_with(row.0))?;
    Some(row.1)
}
