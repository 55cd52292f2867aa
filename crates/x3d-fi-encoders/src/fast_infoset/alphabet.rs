//! Restricted alphabets: text in fewer bits a character.

use bitstream::{BitReader, BitWriter};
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

/// The number of a built-in alphabet that holds `text`.
pub(super) fn find(text: &str) -> Option<u8> {
    // Java's Fast Infoset reads the numeric alphabet's `e` as `E`.
    let holds = |alphabet: &&[char; 15]| text.chars().all(|c| c != 'e' && alphabet.contains(&c));
    BUILT_IN.iter().position(holds).map(|number| number as u8)
}

/// Writes `text` in the alphabet that [`find`] gave.
pub(super) fn encode(text: &str, number: u8) -> Vec<u8> {
    let alphabet = BUILT_IN[usize::from(number)];
    let positions = text
        .chars()
        .filter_map(|c| alphabet.iter().position(|&known| known == c));
    let padding = (text.len() % 2 == 1).then_some(alphabet.len());
    let mut out = Vec::with_capacity(text.len().div_ceil(2));
    let mut bits = BitWriter::new(&mut out);
    bits.pack(
        width(alphabet),
        positions.chain(padding).map(|position| position as u64),
    );
    bits.finish();
    out
}
