//! Deflate that is all literals, or nearly. The back ends pass each byte through their buffer of
//! symbols even then; counting and coding straight from the input is several times as fast.

use super::prefix_code::{self, Word};
use super::runs::Run;

/// The bytes that share a code: the most that a stored block, the alternative, can hold.
const BLOCK_LEN: usize = u16::MAX as usize;

/// One less than deflate allows, so that four words and a partial byte fit in 64 bits.
const MAX_WORD_LEN: u8 = 14;
const END_OF_BLOCK: usize = 256;
/// The bytes, the end of a block, and the lengths of matches.
const SYMBOLS: usize = 286;
/// The word of the distance 1, which is the first of two.
const PREVIOUS_BYTE: Word = Word { bits: 0, len: 1 };

/// The alphabet in which the lengths of the words are sent (RFC 1951, 3.2.7).
const LENGTH_ORDER: [usize; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];
const MANY_ZEROS: u8 = 18;
const MANY_ZEROS_RANGE: std::ops::RangeInclusive<usize> = 11..=138;

/// Deflates `data` up to a byte boundary or, if it is the `last`, the end of the stream. The
/// only matches are those that `find_runs` finds in each block.
pub(super) fn deflate(data: &[u8], last: bool, find_runs: fn(&[u8]) -> Vec<Run>) -> Vec<u8> {
    let mut out = Bits::default();
    let mut rest = data;
    // Blocks of equal length, so that none is too short to pay for its code.
    for left in (1..=data.len().div_ceil(BLOCK_LEN)).rev() {
        let block;
        (block, rest) = rest.split_at(rest.len().div_ceil(left));
        write_block(block, &find_runs(block), last && left == 1, &mut out);
    }
    if !last || data.is_empty() {
        write_stored(&[], last, &mut out);
    }
    out.bytes.truncate(out.len());
    out.bytes.shrink_to_fit();
    out.bytes
}

fn write_block(block: &[u8], runs: &[Run], last: bool, out: &mut Bits) {
    let (mut counts, mut bits) = (count(block), 0);
    for run in runs {
        let (symbol, extra) = run.length_code();
        counts[usize::from(block[run.start])] -= run.len as u32;
        counts[symbol] += 1;
        bits += usize::from(extra.len + PREVIOUS_BYTE.len);
    }
    let words = prefix_code::build(&counts, MAX_WORD_LEN);
    let header = header(&words, last);
    let uses = header
        .iter()
        .map(|word| (&1, word))
        .chain(counts.iter().zip(&words));
    bits += uses
        .map(|(&count, word)| count as usize * usize::from(word.len))
        .sum::<usize>();
    if bits.div_ceil(8) >= block.len() + 4 {
        return write_stored(block, last, out);
    }

    out.make_room(bits.div_ceil(8));
    header.into_iter().for_each(|word| out.put([word]));
    let mut written = 0;
    for run in runs {
        write_literals(&block[written..run.start], &words, out);
        let (symbol, extra) = run.length_code();
        out.put([words[symbol], extra, PREVIOUS_BYTE]);
        written = run.start + run.len;
    }
    write_literals(&block[written..], &words, out);
    out.put([words[END_OF_BLOCK]]);
}

#[inline]
fn write_literals(bytes: &[u8], words: &[Word; SYMBOLS], out: &mut Bits) {
    let (fours, rest) = bytes.as_chunks::<4>();
    let word = |byte: u8| words[usize::from(byte)];
    for &[a, b, c, d] in fours {
        out.put([word(a), word(b), word(c), word(d)]);
    }
    rest.iter().for_each(|&byte| out.put([word(byte)]));
}

fn write_stored(block: &[u8], last: bool, out: &mut Bits) {
    out.make_room(5 + block.len());
    out.put([Word::new(last.into(), 3)]);
    let len = block.len() as u16;
    let start = out.len();
    let stored = [&len.to_le_bytes(), &(!len).to_le_bytes(), block].concat();
    out.bytes[start..][..stored.len()].copy_from_slice(&stored);
    (out.whole, out.partial, out.partial_len) = (start + stored.len(), 0, 0);
}

fn count(block: &[u8]) -> [u32; SYMBOLS] {
    // With one table, each byte of a run would wait for the one before it.
    let mut tables = [[0u32; 256]; 8];
    let (eights, rest) = block.as_chunks::<8>();
    for bytes in eights {
        for (table, &byte) in tables.iter_mut().zip(bytes) {
            table[usize::from(byte)] += 1;
        }
    }
    rest.iter()
        .for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|symbol| match symbol {
        ..END_OF_BLOCK => tables.iter().map(|table| table[symbol]).sum(),
        END_OF_BLOCK => 1,
        _ => 0,
    })
}

/// The header of a block with a dynamic code.
fn header(words: &[Word], last: bool) -> Vec<Word> {
    // At most one distance is used, but some inflaters insist on a complete code for them.
    let lengths: Vec<_> = words.iter().map(|word| word.len).chain([1, 1]).collect();
    let mut symbols = Vec::new();
    let runs = lengths.chunk_by(|a, b| a == b);
    for run in runs.flat_map(|run| run.chunks(*MANY_ZEROS_RANGE.end())) {
        if run[0] == 0 && MANY_ZEROS_RANGE.contains(&run.len()) {
            symbols.push((
                MANY_ZEROS,
                Word::new(run.len() - MANY_ZEROS_RANGE.start(), 7),
            ));
        } else {
            symbols.extend(run.iter().map(|&len| (len, Word::default())));
        }
    }
    let mut counts = [0; LENGTH_ORDER.len()];
    symbols
        .iter()
        .for_each(|&(symbol, _)| counts[usize::from(symbol)] += 1);
    let code = prefix_code::build(&counts, 7);

    // The block's type, then how far each of the three alphabets is above its least size.
    let mut header = vec![
        Word::new(last.into(), 1),
        Word::new(2, 2),
        Word::new(SYMBOLS - 257, 5),
        Word::new(1, 5),
    ];
    header.push(Word::new(LENGTH_ORDER.len() - 4, 4));
    header.extend(LENGTH_ORDER.map(|symbol| Word::new(code[symbol].len.into(), 3)));
    header.extend(
        symbols
            .into_iter()
            .flat_map(|(symbol, extra)| [code[usize::from(symbol)], extra]),
    );
    header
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
        let (bits, len) = (
            self.partial | bits << self.partial_len,
            self.partial_len + len,
        );
        self.bytes[self.whole..][..8].copy_from_slice(&bits.to_le_bytes());
        self.whole += len as usize / 8;
        (self.partial, self.partial_len) = (bits >> (len & !7), len % 8);
    }
}
