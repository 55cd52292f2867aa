//! Optimal prefix codes of limited length, in deflate's canonical form (RFC 1951, 3.2.2).

/// Bits to send, the first of them lowest. A code word is therefore reversed.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) bits: u16,
    pub(super) len: u8,
}

impl Word {
    /// A number of `len` bits, which deflate sends lowest bit first.
    pub(super) fn new(value: usize, len: u8) -> Self {
        let bits = value as u16;
        Self { bits, len }
    }
}

/// The word of each symbol; one that never occurs has length 0. At least two must occur.
pub(super) fn build<const N: usize>(counts: &[u32; N], max_len: u8) -> [Word; N] {
    let lengths = lengths(counts, max_len);
    let mut words = [Word::default(); N];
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

/// Package-merge: each row is the symbols merged with the pairs of the row before, by weight.
fn lengths<const N: usize>(counts: &[u32; N], max_len: u8) -> [u8; N] {
    let mut symbols: Vec<_> = (0..N).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);

    // An entry is twice its weight, plus one if it is a pair.
    let singles = symbols.iter().map(|&symbol| 2 * u64::from(counts[symbol]));
    let mut rows: Vec<Vec<u64>> = vec![singles.clone().collect()];
    for previous in 0..usize::from(max_len) - 1 {
        let pairs = rows[previous].as_chunks().0.iter();
        let mut singles = singles.clone().peekable();
        let mut row = Vec::with_capacity(2 * symbols.len());
        for pair in pairs.map(|[a, b]| (a & !1) + (b | 1)) {
            row.extend(std::iter::from_fn(|| {
                singles.next_if(|&single| single < pair)
            }));
            row.push(pair);
        }
        row.extend(singles);
        rows.push(row);
    }

    let mut lengths = [0; N];
    let mut taken = 2 * symbols.len() - 2;
    for row in rows.iter().rev() {
        let pairs = row[..taken].iter().filter(|&entry| entry & 1 == 1).count();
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
