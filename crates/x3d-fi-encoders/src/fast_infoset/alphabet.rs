//! Restricted alphabets: text in fewer bits a character.

use bitstream::BitReader;
use deltapack_core::Budget;

use crate::{Error, Result};

/// The numeric alphabet and the one of dates and times, by their number on the wire.
pub(super) const BUILT_IN: [&[char; 15]; 2] = [
    &[
        '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', '+', '.', 'e', ' ',
    ],
    &[
        '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', ':', 'T', 'Z', ' ',
    ],
];

/// The bits of a character. They leave room for all ones, which is padding.
fn width(alphabet: &[char]) -> u32 {
    alphabet.len().ilog2() + 1
}

pub(super) fn decode(bytes: &[u8], alphabet: &[char], budget: &Budget) -> Result<String> {
    let width = width(alphabet);
    let padding = (1 << width) - 1;
    let mut bits = BitReader::new(bytes);
    let most_chars = (bits.remaining() / u64::from(width)) as usize;
    budget.afford(most_chars.saturating_mul(size_of::<char>()))?;
    let mut text = String::with_capacity(most_chars);
    while let Some(position) = bits.read(width).filter(|&position| position != padding) {
        let c = alphabet.get(position as usize);
        text.push(*c.ok_or_else(|| Error::invalid("a character lies outside its alphabet"))?);
    }
    if bits.remaining() >= 8 {
        return Err(Error::invalid(
            "characters follow the padding of an alphabet",
        ));
    }
    Ok(text)
}

/// Stands for a byte that an alphabet lacks.
const ABSENT: u8 = 0x80;

/// For each built-in alphabet, the position of each byte that may be written in it.
const POSITIONS: [[u8; 256]; 2] = [positions(BUILT_IN[0]), positions(BUILT_IN[1])];

const fn positions(alphabet: &[char]) -> [u8; 256] {
    let mut positions = [ABSENT; 256];
    let mut at = 0;
    while at < alphabet.len() {
        positions[alphabet[at] as usize] = at as u8;
        at += 1;
    }
    // Java's Fast Infoset reads the numeric alphabet's `e` as `E`.
    positions[b'e' as usize] = ABSENT;
    positions
}

/// The number of a built-in alphabet that holds `text`.
pub(super) fn find(text: &str) -> Option<u8> {
    let holds = |positions: &[u8; 256]| {
        text.bytes()
            .all(|byte| positions[usize::from(byte)] != ABSENT)
    };
    POSITIONS.iter().position(holds).map(|number| number as u8)
}

/// Writes `text` in the alphabet that [`find`] gave, two characters an octet.
pub(super) fn encode(text: &str, number: u8) -> Vec<u8> {
    const PADDING: u8 = 0xf;
    let position = |&byte: &u8| POSITIONS[usize::from(number)][usize::from(byte)];
    let octet = |pair: &[u8]| position(&pair[0]) << 4 | pair.get(1).map_or(PADDING, position);
    text.as_bytes().chunks(2).map(octet).collect()
}
