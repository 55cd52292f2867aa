//! Deflate for a few hundred bytes, in the fixed code (RFC 1951, 3.2.6).
//!
//! A back end clears hundreds of kilobytes of tables before it looks at its input, which takes many
//! times as long as this does. And with so few bytes, every way to cut them into matches is weighed.

use super::bits::Bits;
use super::matches::{MAX_LEN, Match};
use super::prefix_code::Word;

/// An input must be shorter than this. Longer ones nearly always pay for a code of their own.
const ROOM: usize = 1 << 9;

const MIN_MATCH: usize = 3;
const HASH_BITS: u32 = 9;
const END_OF_BLOCK: usize = 256;
const DISTANCE_BITS: u8 = 5;

/// Deflates `data` as a whole stream. `None` if it is long, or another kind of block may be smaller.
pub(super) fn deflate(data: &[u8]) -> Option<Vec<u8>> {
    if data.len() >= ROOM {
        return None;
    }
    let steps = cheapest_steps(data);
    let (mut symbols, mut distances) = (Counts::<288>::new(), Counts::<30>::new());
    let mut fixed_bits = 0;
    let mut word_of = |symbol| {
        symbols.add(symbol);
        fixed_bits += u32::from(FIXED[symbol].len);
        FIXED[symbol]
    };
    let mut out = Bits::default();
    // No step costs more than its bytes would as literals, which take nine bits at most.
    out.make_room(data.len() + data.len() / 8 + 3);
    out.put([Word::new(1, 1), Word::new(1, 2)]);
    let mut at = 0;
    while let Some(&byte) = data.get(at) {
        let (len, distance) = steps[at].len_and_distance();
        if len == 1 {
            out.put([word_of(byte.into())]);
        } else {
            let found = Match::new(at, len, distance);
            let (length, length_extra) = found.length_code();
            let (distance, distance_extra) = found.distance_code();
            distances.add(distance);
            let distance = reversed(distance, DISTANCE_BITS);
            out.put([word_of(length), length_extra, distance, distance_extra]);
        }
        at += len;
    }
    out.put([word_of(END_OF_BLOCK)]);
    let out = out.finish();

    /// The counts of a dynamic block's header, and the code in which it sends its lengths.
    const DYNAMIC_HEADER_BITS: u32 = 50;
    const STORED_HEADER_LEN: usize = 5;
    fixed_bits += distances.total * u32::from(DISTANCE_BITS);
    let dynamic_bits = DYNAMIC_HEADER_BITS + symbols.least_bits() + distances.least_bits();
    (fixed_bits <= dynamic_bits && out.len() <= STORED_HEADER_LEN + data.len()).then_some(out)
}

/// The best way to go on from one position: a literal, of length 1, or a match.
///
/// It is one number: the bits from here to the end, then the distance and the length in nine bits
/// each. So the lesser of two steps is the cheaper, and choosing takes no branch.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Step(u32);

impl Step {
    fn new(bits: u32, len: usize, distance: usize) -> Self {
        Self(bits << 18 | (distance * ROOM + len) as u32)
    }

    fn bits(self) -> u32 {
        self.0 >> 18
    }

    fn len_and_distance(self) -> (usize, usize) {
        (self.0 as usize % ROOM, self.0 as usize / ROOM % ROOM)
    }
}

/// Works from the end to the start, so that the cost of all that follows a step is known.
///
/// At each position the choice is a literal, or a match that is longer than all nearer ones. That
/// covers every choice that a back end has, so the result is never larger than its fixed block.
fn cheapest_steps(data: &[u8]) -> [Step; ROOM] {
    // Eight bytes can be read at any position, and no index needs a check.
    let mut padded = [0; ROOM + 8];
    padded[..data.len()].copy_from_slice(data);
    let eight =
        |at: usize| u64::from_le_bytes(*padded[at % ROOM..].first_chunk().expect("it is padded"));

    // For each position, one more than the last one before it whose three bytes have the same hash.
    let (mut earlier, mut latest) = ([0_u16; ROOM], [0; 1 << HASH_BITS]);
    for (at, link) in (0..data.len().saturating_sub(MIN_MATCH - 1)).zip(1..) {
        let hash = ((eight(at) as u32) << 8).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS);
        earlier[at % ROOM] = std::mem::replace(&mut latest[hash as usize], link);
    }

    let mut steps = [Step::default(); ROOM];
    for (at, &byte) in data.iter().enumerate().rev() {
        let mut best = Step::new(
            steps[(at + 1) % ROOM].bits() + u32::from(FIXED[usize::from(byte)].len),
            1,
            0,
        );
        let most = MAX_LEN.min(data.len() - at);
        let (mut link, mut reached) = (earlier[at % ROOM], MIN_MATCH - 1);
        while let Some(source) = usize::from(link).checked_sub(1) {
            link = earlier[source % ROOM];
            let mut len = 0;
            loop {
                let difference = eight(source + len) ^ eight(at + len);
                len += difference.trailing_zeros() as usize / 8;
                if difference != 0 || len >= most {
                    break;
                }
            }
            let len = len.min(most);
            if len > reached {
                reached = len;
                let found = Match::new(at, len, at - source);
                let ((symbol, extra), distance_extra) =
                    (found.length_code(), found.distance_code().1);
                let own = FIXED[symbol].len + extra.len + DISTANCE_BITS + distance_extra.len;
                best = best.min(Step::new(
                    steps[(at + len) % ROOM].bits() + u32::from(own),
                    len,
                    at - source,
                ));
                if len == most {
                    break;
                }
            }
        }
        steps[at % ROOM] = best;
    }
    steps
}

/// The word of each literal and each length.
const FIXED: [Word; 288] = {
    let mut words = [Word { bits: 0, len: 0 }; 288];
    let mut symbol = 0;
    while symbol < words.len() {
        words[symbol] = match symbol {
            ..144 => reversed(0x30 + symbol, 8),
            144..256 => reversed(0x100 + symbol, 9),
            256..280 => reversed(symbol - 256, 7),
            _ => reversed(0xc0 + symbol - 280, 8),
        };
        symbol += 1;
    }
    words
};

const fn reversed(code: usize, len: u8) -> Word {
    let bits = (code as u16).reverse_bits() >> (16 - len);
    Word { bits, len }
}

/// How often each of `N` symbols occurs.
struct Counts<const N: usize> {
    counts: [u16; N],
    /// A bit for each symbol that occurs.
    used: [u64; 5],
    total: u32,
}

impl<const N: usize> Counts<N> {
    fn new() -> Self {
        Self {
            counts: [0; N],
            used: [0; 5],
            total: 0,
        }
    }

    fn add(&mut self, symbol: usize) {
        self.counts[symbol] += 1;
        self.used[symbol / 64] |= 1 << (symbol % 64);
        self.total += 1;
    }

    /// A low guess at the bits that these symbols would take in a code of their own: their entropy,
    /// and in the header a little for each that occurs and for each gap between those.
    fn least_bits(&self) -> u32 {
        let (mut header, mut entropy, mut next) = (0, 0, 0);
        for (first, mut used) in (0..).step_by(64).zip(self.used) {
            while used != 0 {
                let symbol = first + used.trailing_zeros();
                used &= used - 1;
                header += 2 + match symbol - next {
                    gap @ ..3 => 2 * gap,
                    3..11 => 5,
                    _ => 9,
                };
                next = symbol + 1;
                let count = u32::from(self.counts[symbol as usize]);
                entropy += count * (log_2(self.total) - log_2(count));
            }
        }
        header + entropy / 256
    }
}

/// 256 times the logarithm, taken as straight between powers of two. Integers keep the output the
/// same on every machine.
fn log_2(number: u32) -> u32 {
    let whole = number.ilog2();
    (whole << 8) + ((number << 8) >> whole) - 256
}
