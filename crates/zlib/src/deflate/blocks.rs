//! Deflate blocks, from matches that are known already. The back ends pass each byte through their
//! buffer of symbols; counting and coding straight from the input is several times as fast.

use super::bits::Bits;
use super::matches::Match;
use super::prefix_code::{self, Word};

/// The most that a stored block can hold.
pub(super) const STORED_LEN: usize = u16::MAX as usize;

/// One less than deflate allows, so that four words and a partial byte fit in 64 bits.
const MAX_WORD_LEN: u8 = 14;
const END_OF_BLOCK: usize = 256;
/// The bytes, the end of a block, and the lengths of matches.
const SYMBOLS: usize = 286;
const DISTANCES: usize = 30;

/// The alphabet in which the lengths of the words are sent (RFC 1951, 3.2.7).
const LENGTH_ORDER: [usize; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];
const MANY_ZEROS: u8 = 18;
const MANY_ZEROS_RANGE: std::ops::RangeInclusive<usize> = 11..=138;

/// Deflates `data` up to a byte boundary or, if it is the `last`, the end of the stream.
///
/// Each block has a code of its own and at most `block_len` bytes, whose matches `find` gives.
pub(super) fn deflate(
    data: &[u8],
    last: bool,
    block_len: usize,
    find: impl Fn(&[u8]) -> Vec<Match>,
) -> Vec<u8> {
    let mut out = Bits::default();
    let mut rest = data;
    // Blocks of equal length, so that none is too short to pay for its code.
    for left in (1..=data.len().div_ceil(block_len.max(1))).rev() {
        let block;
        (block, rest) = rest.split_at(rest.len().div_ceil(left));
        write_block(block, &find(block), last && left == 1, &mut out);
    }
    if !last || data.is_empty() {
        write_stored(&[], last, &mut out);
    }
    out.finish()
}

fn write_block(block: &[u8], matches: &[Match], last: bool, out: &mut Bits) {
    let (counts, distance_counts, extra_bits) = count(block, matches);
    let words = prefix_code::build(&counts, MAX_WORD_LEN);
    let distances = prefix_code::build(&distance_counts, MAX_WORD_LEN);
    let header = header(&words, &distances, last);
    let uses = (header.iter().map(|word| (&1, word)))
        .chain(counts.iter().zip(&words))
        .chain(distance_counts.iter().zip(&distances));
    let word_bits = uses.map(|(&count, word)| u64::from(count) * u64::from(word.len));
    let len = (word_bits.sum::<u64>() + extra_bits).div_ceil(8) as usize;
    if len >= block.len() + 4 {
        let parts = block.chunks(STORED_LEN);
        for (left, part) in (0..parts.len()).rev().zip(parts) {
            write_stored(part, last && left == 0, out);
        }
        return;
    }

    out.make_room(len);
    header.into_iter().for_each(|word| out.put([word]));
    let mut written = 0;
    for found in matches {
        write_literals(&block[written..found.start()], &words, out);
        let (length, length_extra) = found.length_code();
        let (distance, distance_extra) = found.distance_code();
        out.put([
            words[length],
            length_extra,
            distances[distance],
            distance_extra,
        ]);
        written = found.end();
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
    out.make_room(1);
    out.put([Word::new(last.into(), 3)]);
    let len = block.len() as u16;
    out.put_aligned([len, !len].map(u16::to_le_bytes).as_flattened());
    out.put_aligned(block);
}

/// How often each symbol and each distance occurs, and the extra bits of all the matches.
fn count(block: &[u8], matches: &[Match]) -> ([u32; SYMBOLS], [u32; DISTANCES], u64) {
    // With one table, each of several equal bytes would wait for the one before it.
    let mut tables = [[0u32; 256]; 8];
    let mut count_literals = |bytes: &[u8]| {
        let (eights, rest) = bytes.as_chunks::<8>();
        let mut add = |bytes: &[u8]| {
            for (table, &byte) in tables.iter_mut().zip(bytes) {
                table[usize::from(byte)] += 1;
            }
        };
        eights.iter().for_each(|bytes| add(bytes));
        add(rest);
    };
    let (mut counts, mut distances) = ([0; SYMBOLS], [0; DISTANCES]);
    let (mut counted, mut extra_bits) = (0, 0);
    for found in matches {
        count_literals(&block[counted..found.start()]);
        counted = found.end();
        let (length, length_extra) = found.length_code();
        let (distance, distance_extra) = found.distance_code();
        counts[length] += 1;
        distances[distance] += 1;
        extra_bits += u64::from(length_extra.len + distance_extra.len);
    }
    count_literals(&block[counted..]);
    for (byte, count) in counts[..END_OF_BLOCK].iter_mut().enumerate() {
        *count = tables.iter().map(|table| table[byte]).sum();
    }
    counts[END_OF_BLOCK] = 1;
    // A code needs two words, and some inflaters insist on one for distances even if none is used.
    for count in &mut distances[..2] {
        *count = (*count).max(1);
    }
    (counts, distances, extra_bits)
}

/// The header of a block with a dynamic code.
fn header(words: &[Word], distances: &[Word], last: bool) -> Vec<Word> {
    let unused = distances.iter().rev().take_while(|word| word.len == 0);
    let distances = &distances[..distances.len() - unused.count()];
    let lengths: Vec<_> = words.iter().chain(distances).map(|word| word.len).collect();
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
        Word::new(distances.len() - 1, 5),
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
