//! Telling gzip from VL32 that starts with the same bytes.

use std::io::{self, Read};

use zlib::Container;

use crate::Format;

/// No more of a file is looked at.
const HEAD_LEN: usize = 128 << 10;
/// A stream without a fault in this many stored bytes has a sound start.
const START_LEN: usize = 256;
/// No accident inflates to this much, so the trial stops here.
const ENOUGH_OUTPUT: u64 = 1 << 20;
/// Coordinates this close to each other, or to 0, look like those of a model.
const NEAR: u32 = 1 << 16;

/// Whether a file is gzipped, from its first 128 KiB as stored, or all of a shorter one.
///
/// `named` is the format that the file's name or its user claims. It matters for VL32, which has no
/// signature and can start with the bytes of gzip's. A gzip that is cut, or damaged after a sound
/// start, counts as gzip, so that reading it reports the fault.
pub fn is_gzipped(head: &[u8], named: Option<Format>) -> bool {
    if !zlib::is_gzip(head) || named != Some(Format::Vl32) {
        return zlib::is_gzip(head);
    }
    let head = &head[..head.len().min(HEAD_LEN)];
    match try_to_inflate(head) {
        Trial::Sound => true,
        Trial::Cut if head.len() == HEAD_LEN => true,
        _ if starts_like_a_model(head) => false,
        // RFC 1952, 2.3.1: the writer's effort and its system. Only two zeros can be a small z.
        _ => match head.get(8..10) {
            Some([0, 0]) | None => {
                try_to_inflate(&head[..head.len().min(START_LEN)]) != Trial::Damaged
            }
            Some(writer) => matches!(writer, [0 | 2 | 4, 0..=19 | 255]),
        },
    }
}

#[derive(PartialEq)]
enum Trial {
    Sound,
    Cut,
    Damaged,
}

fn try_to_inflate(stored: &[u8]) -> Trial {
    use zlib::ErrorKind::{Truncated, TruncatedChecksum};
    let mut content = zlib::Reader::new(stored, Container::Gzip, u64::MAX).take(ENOUGH_OUTPUT);
    match io::copy(&mut content, &mut io::sink()).map_err(|e| zlib::Error::from(e).into_kind()) {
        Ok(_) => Trial::Sound,
        Err(Truncated | TruncatedChecksum) => Trial::Cut,
        Err(_) => Trial::Damaged,
    }
}

/// Whether, read as VL32, the first two voxels lie near each other or near 0 on every axis.
///
/// Inflating alone cannot tell: a red voxel at z = 0 spells the start of a stored deflate block.
fn starts_like_a_model(head: &[u8]) -> bool {
    let position = |record: &[u8; 16]| {
        let words = record.as_chunks().0;
        [0, 1, 2].map(|axis| i32::from_be_bytes(words[axis]))
    };
    let small = |value: i32| value.unsigned_abs() < NEAR;
    let mut positions = head.as_chunks().0.iter().map(position);
    match (positions.next(), positions.next()) {
        (Some(first), Some(second)) => (0..3).all(|axis| {
            // The first x is the signature, and so is never small.
            first[axis].abs_diff(second[axis]) < NEAR
                || small(second[axis]) && (axis == 0 || small(first[axis]))
        }),
        (Some([_, y, z]), None) => small(y) && small(z),
        (None, _) => false,
    }
}
