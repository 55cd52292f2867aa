//! Deflate without matches. The back ends pass each byte through their buffer of symbols even then;
//! counting and coding straight from the input is several times as fast.

use super::prefix_code::{self, Word};

/// The bytes that share a code: the most that a stored block, the alternative, can hold.
const BLOCK_LEN: usize = u16::MAX as usize;

/// One less than deflate allows, so that four words and a partial byte fit in 64 bits.
const MAX_WORD_LEN: u8 = 14;
const END_OF_BLOCK: usize = 256;

/// The alphabet in which the lengths of the words are sent (RFC 1951, 3.2.7).
const LENGTH_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const MANY_ZEROS: u8 = 18;
const MANY_ZEROS_RANGE: std::ops::RangeInclusive<usize> = 11..=138;

/// Deflates `data` up to a byte boundary or, if it is the `last`, the end of the stream.
pub(super) fn deflate(data: &[u8], last: bool) -> Vec<u8> {
    let mut out = Bits::default();
    let mut rest = data;
    // Blocks of equal length, so that none is too short to pay for its code.
    for left in (1..=data.len().div_ceil(BLOCK_LEN)).rev() {
        let block;
        (block, rest) = rest.split_at(rest.len().div_ceil(left));
        write_block(block, last && left == 1, &mut out);
    }
    if !last || data.is_empty() {
        write_stored(&[], last, &mut out);
    }
    out.bytes.truncate(out.len());
    out.bytes.shrink_to_fit();
    out.bytes
}

fn write_block(block: &[u8], last: bool, out: &mut Bits) {
    let counts = count(block);
    let words = prefix_code::build(&counts, MAX_WORD_LEN);
    let header = header(&words, last);
    let header_bits: usize = header.iter().map(|word| usize::from(word.len)).sum();
    let costs = counts.iter().zip(&words);
    let body_bits: usize = costs.map(|(&count, word)| count as usize * usize::from(word.len)).sum();
    let len = (header_bits + body_bits).div_ceil(8);
    if len >= block.len() + 4 {
        return write_stored(block, last, out);
    }
    out.make_room(len);
    header.into_iter().for_each(|word| out.put([word]));
    let (fours, rest) = block.as_chunks::<4>();
    let word = |byte: u8| words[usize::from(byte)];
    for &[a, b, c, d] in fours {
        out.put([word(a), word(b), word(c), word(d)]);
    }
    rest.iter().for_each(|&byte| out.put([word(byte)]));
    out.put([words[END_OF_BLOCK]]);
}

fn write_stored(block: &[u8], last: bool, out: &mut Bits) {
    out.make_room(5 + block.len());
    out.put([field(last.into(), 3)]);
    let len = block.len() as u16;
    let start = out.len();
    let stored = [&len.to_le_bytes(), &(!len).to_le_bytes(), block].concat();
    out.bytes[start..][..stored.len()].copy_from_slice(&stored);
    (out.whole, out.partial, out.partial_len) = (start + stored.len(), 0, 0);
}

fn count(block: &[u8]) -> [u32; END_OF_BLOCK + 1] {
    // With one table, each byte of a run would wait for the one before it.
    let mut tables = [[0u32; 256]; 8];
    let (eights, rest) = block.as_chunks::<8>();
    for bytes in eights {
        for (table, &byte) in tables.iter_mut().zip(bytes) {
            table[usize::from(byte)] += 1;
        }
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|symbol| match symbol {
        END_OF_BLOCK => 1,
        byte => tables.iter().map(|table| table[byte]).sum(),
    })
}

/// The header of a block with a dynamic code.
fn header(words: &[Word], last: bool) -> Vec<Word> {
    // No distance is used, but some inflaters insist on a complete code for them.
    let lengths: Vec<_> = words.iter().map(|word| word.len).chain([1, 1]).collect();
    let mut symbols = Vec::new();
    let runs = lengths.chunk_by(|a, b| a == b);
    for run in runs.flat_map(|run| run.chunks(*MANY_ZEROS_RANGE.end())) {
        if run[0] == 0 && MANY_ZEROS_RANGE.contains(&run.len()) {
            symbols.push((MANY_ZEROS, field(run.len() - MANY_ZEROS_RANGE.start(), 7)));
        } else {
            symbols.extend(run.iter().map(|&len| (len, Word::default())));
        }
    }
    let mut counts = [0; LENGTH_ORDER.len()];
    symbols.iter().for_each(|&(symbol, _)| counts[usize::from(symbol)] += 1);
    let code = prefix_code::build(&counts, 7);

    // The block's type, then how far each of the three alphabets is above its least size.
    let mut header = vec![field(last.into(), 1), field(2, 2), field(0, 5), field(1, 5)];
    header.push(field(LENGTH_ORDER.len() - 4, 4));
    header.extend(LENGTH_ORDER.map(|symbol| field(code[symbol].len.into(), 3)));
    header.extend(symbols.into_iter().flat_map(|(symbol, extra)| [code[usize::from(symbol)], extra]));
    header
}

fn field(value: usize, len: u8) -> Word {
    let bits = value as u16;
    Word { bits, len }
}

/// Packs bits from the lowest up.
#[derive(Default)]
struct Bits {
    /// The whole bytes, the partial one, and then room.
    bytes: Vec<u8>,
    whole: usize,
    partial: u64,
    partial_len: u32,
}

impl Bits {
    fn len(&self) -> usize {
        self.whole + usize::from(self.partial_len > 0)
    }

    fn make_room(&mut self, bytes: usize) {
        self.bytes.resize(self.len() + bytes + size_of::<u64>(), 0);
    }

    /// Appends up to 56 bits with one store, and no branch on their number.
    #[inline]
    fn put<const N: usize>(&mut self, words: [Word; N]) {
        let (mut bits, mut len) = (0, 0);
        for word in words {
            bits |= u64::from(word.bits) << len;
            len += u32::from(word.len);
        }
        let (bits, len) = (self.partial | bits << self.partial_len, self.partial_len + len);
        self.bytes[self.whole..][..8].copy_from_slice(&bits.to_le_bytes());
        self.whole += len as usize / 8;
        (self.partial, self.partial_len) = (bits >> (len & !7), len % 8);
    }
}
