//! Optimal prefix codes of limited length, in deflate's canonical form (RFC 1951, 3.2.2).

/// Bits to send, the first of them lowest. A code word is therefore reversed.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) bits: u16,
    pub(super) len: u8,
}

impl Word {
    /// A number of `len` bits, which deflate sends lowest bit first.
    pub(super) const fn new(value: usize, len: u8) -> Self {
        let bits = value as u16;
        Self { bits, len }
    }
}

/// The word of each symbol; one that never occurs has length 0. At least two must occur.
pub(super) fn build<const N: usize>(counts: &[u32; N], max_len: u8) -> [Word; N] {
    let lengths = lengths(counts, max_len);
    let mut words = [Word::default(); N];
    // Words count up, shortest first, and gain a zero bit at each new length. So the lengths alone
    // tell the inflater the whole code.
    let mut next = 0u32;
    for len in 1..=max_len {
        for (word, _) in words.iter_mut().zip(lengths).filter(|&(_, it)| it == len) {
            let bits = (next.reverse_bits() >> (32 - len)) as u16;
            *word = Word { bits, len };
            next += 1;
        }
        next *= 2;
    }
    words
}

/// The length of each symbol's word in the shortest code that has none above `max_len`.
///
/// Huffman's method knows no such limit, so this is package-merge. It treats each bit of a word as
/// something to buy for that symbol, at the price of the symbol's count. There is a row for each
/// depth in the code's tree, the deepest first. A row offers every symbol singly, and also the
/// entries of the row before in pairs, since two branches at one depth fill one at the next. Rows
/// are sorted by price. The cheapest 2n − 2 entries of the last row make a complete code for n
/// symbols, and a symbol's length is the number of rows in which it was bought.
fn lengths<const N: usize>(counts: &[u32; N], max_len: u8) -> [u8; N] {
    let mut symbols: Vec<_> = (0..N).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);

    // An entry keeps its price above its lowest bit, and that bit marks a pair. One comparison then
    // sorts by price, with a single before a pair of the same price.
    const PAIR: u64 = 1;
    let singles = symbols.iter().map(|&symbol| u64::from(counts[symbol]) << 1);
    let mut rows: Vec<Vec<u64>> = vec![singles.clone().collect()];
    for previous in 0..usize::from(max_len) - 1 {
        let pairs = rows[previous].as_chunks().0.iter();
        let mut singles = singles.clone().peekable();
        let mut row = Vec::with_capacity(2 * symbols.len());
        for pair in pairs.map(|[a, b]| ((a & !PAIR) + (b & !PAIR)) | PAIR) {
            row.extend(std::iter::from_fn(|| {
                singles.next_if(|&single| single < pair)
            }));
            row.push(pair);
        }
        row.extend(singles);
        rows.push(row);
    }

    // What is bought is always the start of a row, so counts say it all: k singles are the k rarest
    // symbols, and each pair stands for two entries at the start of the row before.
    let mut lengths = [0; N];
    let mut taken = 2 * symbols.len() - 2;
    for row in rows.iter().rev() {
        let pairs = row[..taken]
            .iter()
            .filter(|&entry| entry & PAIR != 0)
            .count();
        for &symbol in &symbols[..taken - pairs] {
            lengths[symbol] += 1;
        }
        taken = 2 * pairs;
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::build;

    #[test]
    fn words_are_canonical() {
        // The example of RFC 1951: the words 10, 0, 110 and 111.
        let words = build(&[2, 4, 1, 1], 7).map(|word| (word.bits, word.len));
        assert_eq!(words, [(0b01, 2), (0b0, 1), (0b011, 3), (0b111, 3)]);
    }

    #[test]
    fn lengths_are_the_best_within_the_limit() {
        let lengths = |limit| build(&[1, 1, 0, 2, 4, 8, 16], limit).map(|word| word.len);
        assert_eq!(lengths(7), [5, 5, 0, 4, 3, 2, 1]);
        assert_eq!(lengths(3), [3, 3, 0, 3, 3, 2, 2]);
    }
}
