//! Deflate for a few hundred bytes, in the fixed code (RFC 1951, 3.2.6).
//!
//! A back end clears hundreds of kilobytes of tables before it looks at its input, which takes many
//! times as long as this does. And with so few bytes, every way to cut them into matches is weighed.

use super::bits::Bits;
use super::matches::{MAX_LEN, Match};
use super::prefix_code::Word;

/// An input must be shorter than this. Longer ones nearly always pay for a code of their own.
const MAX_ROOM: usize = 1 << 9;

const MIN_MATCH: usize = 3;
const HASH_BITS: u32 = 9;
const END_OF_BLOCK: usize = 256;
const DISTANCE_BITS: u8 = 5;

/// Appends `data` as a whole stream, unless it is long, or another kind of block may be smaller.
pub(super) fn deflate_into(data: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    // Smaller tables are cleared sooner.
    let is_best = match data.len() {
        ..128 => write::<128>(data, out),
        128..MAX_ROOM => write::<MAX_ROOM>(data, out),
        _ => false,
    };
    if !is_best {
        out.truncate(start);
    }
    is_best
}

/// Appends the fixed block of fewer than `ROOM` bytes, and tells whether no other is smaller.
fn write<const ROOM: usize>(data: &[u8], bytes: &mut Vec<u8>) -> bool {
    let mut steps = [Step::default(); ROOM];
    find_cheapest(data, &mut steps);
    let (mut symbols, mut distances) = (Counts::<288>::new(), Counts::<30>::new());
    let mut fixed_bits = 0;
    let mut word_of = |symbol| {
        symbols.add(symbol);
        fixed_bits += u32::from(FIXED[symbol].len);
        FIXED[symbol]
    };
    let (start, mut out) = (bytes.len(), Bits::after(std::mem::take(bytes)));
    // No step costs more than its bytes would as literals, which take nine bits at most.
    out.make_room(data.len() + data.len() / 8 + 3);
    out.put([Word::new(1, 1), Word::new(1, 2)]);
    let mut at = 0;
    while let Some(&byte) = data.get(at) {
        let (len, distance) = steps[at % ROOM].len_and_distance();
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
    *bytes = out.into_bytes();

    /// The counts of a dynamic block's header, and the code in which it sends its lengths.
    const DYNAMIC_HEADER_BITS: u32 = 50;
    const STORED_HEADER_LEN: usize = 5;
    fixed_bits += distances.total * u32::from(DISTANCE_BITS);
    let dynamic_bits = DYNAMIC_HEADER_BITS + symbols.least_bits() + distances.least_bits();
    fixed_bits <= dynamic_bits && bytes.len() - start <= STORED_HEADER_LEN + data.len()
}

/// The best way to go on from one position: a literal, of length 1, or a match.
///
/// It is one number: the bits from here to the end, then the distance and the length in nine bits
/// each. So the lesser of two steps is the cheaper, and choosing takes no branch.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Step(u32);

impl Step {
    fn new(bits: u32, len: usize, distance: usize) -> Self {
        Self(bits << 18 | (distance * MAX_ROOM + len) as u32)
    }

    fn bits(self) -> u32 {
        self.0 >> 18
    }

    fn len_and_distance(self) -> (usize, usize) {
        (
            self.0 as usize % MAX_ROOM,
            self.0 as usize / MAX_ROOM % MAX_ROOM,
        )
    }
}

/// Works from the end to the start, so that the cost of all that follows a step is known.
///
/// At each position the choice is a literal, or a match that is longer than all nearer ones. That
/// covers every choice that a back end has, so the result is never larger than its fixed block.
fn find_cheapest<const ROOM: usize>(data: &[u8], steps: &mut [Step; ROOM]) {
    // Eight bytes can be read at any position, and no index needs a check.
    let mut padded = [[0; ROOM]; 2];
    let padded = padded.as_flattened_mut();
    padded[..data.len()].copy_from_slice(data);
    let eight =
        |at: usize| u64::from_le_bytes(*padded[at % ROOM..].first_chunk().expect("it is padded"));

    // For each position, one more than the last one before it whose three bytes have the same hash.
    let (mut earlier, mut latest) = ([0_u16; ROOM], [0; 1 << HASH_BITS]);
    for (at, link) in (0..data.len().saturating_sub(MIN_MATCH - 1)).zip(1..) {
        let hash = ((eight(at) as u32) << 8).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS);
        earlier[at % ROOM] = std::mem::replace(&mut latest[hash as usize], link);
    }

    let mut best = Step::default();
    for (at, &byte) in data.iter().enumerate().rev() {
        best = Step::new(best.bits() + u32::from(FIXED[usize::from(byte)].len), 1, 0);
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
                let own = LENGTH_COSTS[len % MAX_ROOM] + DISTANCE_COSTS[(at - source) % MAX_ROOM];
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
}

/// The bits that each length of a match takes.
const LENGTH_COSTS: [u8; MAX_ROOM] = {
    let (mut costs, mut len) = ([0; MAX_ROOM], MIN_MATCH);
    while len <= MAX_LEN {
        let (symbol, extra) = Match::new(0, len, 1).length_code();
        costs[len] = FIXED[symbol].len + extra.len;
        len += 1;
    }
    costs
};

/// The same for each distance.
const DISTANCE_COSTS: [u8; MAX_ROOM] = {
    let (mut costs, mut distance) = ([0; MAX_ROOM], 1);
    while distance < MAX_ROOM {
        costs[distance] = DISTANCE_BITS + Match::new(0, MIN_MATCH, distance).distance_code().1.len;
        distance += 1;
    }
    costs
};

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
        const GAP_COSTS: [u32; 12] = [0, 2, 4, 5, 5, 5, 5, 5, 5, 5, 5, 9];
        let (mut header, mut entropy, mut next) = (0, self.total * log_2(self.total.max(1)), 0);
        for (first, mut used) in (0..).step_by(64).zip(self.used) {
            while used != 0 {
                let symbol = first + used.trailing_zeros();
                used &= used - 1;
                header += 2 + GAP_COSTS[(symbol - next).min(11) as usize];
                next = symbol + 1;
                let count = u32::from(self.counts[symbol as usize]);
                if count > 1 {
                    entropy -= count * log_2(count);
                }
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
