//! Dumps with offsets and a text column: xxd, `hexdump -C`, od, Wireshark, tcpdump, FreeRDP.

use anyhow::{Context, Result, bail, ensure};

use super::line::{Line, tokens};

/// A `*` stands for repeated rows; this bounds what all of them expand into.
const MAX_REPEATED: usize = 16 << 20;
/// Offsets are hex, except in od (octal) and in FreeRDP's logs (decimal).
const RADIXES: [u32; 3] = [16, 8, 10];

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

struct Row<'a> {
    offset: &'a str,
    colon: bool,
    /// All that follows the offset.
    rest: &'a str,
}

impl<'a> Row<'a> {
    fn split(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        let (first, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        let offset = first.trim_end_matches(':');
        let colon = offset.len() < first.len();
        let offset = offset.strip_prefix("0x").unwrap_or(offset);
        ((4..=16).contains(&offset.len()) && is_hex(offset)).then_some(Self {
            offset,
            colon,
            rest,
        })
    }

    fn offset(&self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.offset, radix).ok()
    }

    /// The row's bytes, and whether a text column follows them.
    fn bytes(&self) -> Result<(Vec<u8>, bool)> {
        let (mut bytes, mut end) = (Vec::new(), 0);
        for (start, token) in tokens(self.rest) {
            let gap = &self.rest[end..start];
            let separated = gap.chars().all(|c| c.is_whitespace() || c == '-');
            let (true, Ok(more)) = (separated, hex::decode(token)) else {
                break;
            };
            bytes.extend(more);
            end = start + token.len();
            // The text column can itself look like hex, so it is known by what it shows.
            let after = &self.rest[end..];
            let set_apart =
                after.starts_with("  ") || after.starts_with('\t') || bytes.len() % 16 == 0;
            if set_apart && bytes.len() <= 256 && shows(after, &bytes) {
                return Ok((bytes, true));
            }
        }
        let after = &self.rest[end..];
        let text = after.trim();
        let gap = if bytes.len() % 16 == 0 { "  " } else { "   " };
        let is_column =
            !bytes.is_empty() && (after.starts_with(gap) || text.starts_with(['|', '>']));
        if let (Some(word), false) = (text.split_whitespace().next(), is_column) {
            bail!("{word:?} is neither bytes in hex nor the text column");
        }
        Ok((bytes, !text.is_empty()))
    }
}

/// Whether `column` is `bytes` as text, with some stand-in for what cannot be printed.
fn shows(column: &str, bytes: &[u8]) -> bool {
    let matches = |text: &str| {
        let mut chars = text.chars().filter(|c| !c.is_whitespace());
        let shown = |&byte: &u8| match chars.next() {
            Some(c) if byte.is_ascii_graphic() => c == char::from(byte),
            other => other.is_some_and(|c| !c.is_ascii_alphanumeric()),
        };
        bytes.iter().filter(|&&byte| byte != b' ').all(shown) && chars.next().is_none()
    };
    let column = column.trim();
    let framed = column
        .strip_prefix(['|', '>'])
        .and_then(|inner| inner.strip_suffix(['|', '<']));
    !column.is_empty() && (matches(column) || framed.is_some_and(matches))
}

/// Whether the lines start with offsets. Plain hex in groups can look much the same.
pub(super) fn is_dump(lines: &[Line<'_>]) -> bool {
    let Some(first) = lines.first().and_then(|(line, _)| Row::split(line)) else {
        return false;
    };
    let Some((_, group)) = tokens(first.rest).next() else {
        return false;
    };
    let (bytes, has_text) = first.bytes().unwrap_or_default();
    let second = lines.get(1).and_then(|(line, _)| Row::split(line));
    let continues = second.is_some_and(|second| {
        let step = |radix| second.offset(radix)?.checked_sub(first.offset(radix)?);
        !bytes.is_empty()
            && RADIXES
                .into_iter()
                .any(|radix| step(radix) == Some(bytes.len() as u64))
    });
    let stands_out = group.len() != first.offset.len()
        && (first.rest.starts_with("  ") || first.offset.len() > 4);
    first.colon
        || has_text
        || continues
        || (stands_out && first.offset.ends_with("00") && group.len() <= 4)
}

pub(super) fn parse(lines: &[Line<'_>]) -> Result<Vec<u8>> {
    let mut dump = Dump::default();
    for &(line, number) in lines {
        dump.add(line)
            .with_context(|| format!("at line {number}"))?;
    }
    ensure!(
        !dump.repeats,
        "the dump ends in `*`, without the offset that says how long it is"
    );
    Ok(dump.bytes)
}

#[derive(Default)]
struct Dump {
    bytes: Vec<u8>,
    /// For each radix that the offsets could still be in, the offset of the next byte.
    next: Vec<(u32, u64)>,
    last_row: Vec<u8>,
    repeats: bool,
}

impl Dump {
    fn add(&mut self, line: &str) -> Result<()> {
        if line.trim() == "*" {
            self.repeats = true;
            return Ok(());
        }
        let row = Row::split(line).context("this line of the dump has no offset")?;
        let words = tokens(row.rest)
            .next()
            .is_some_and(|(_, group)| group.len() == 4 || group.len() == 6);
        ensure!(
            row.colon || row.offset.len() != 7 || !words,
            "this dump shows 16-bit words, whose byte order is unknown; use `hexdump -C` or xxd"
        );
        if std::mem::take(&mut self.repeats) {
            self.repeat_up_to(&row)?;
        } else if self.bytes.is_empty() || row.offset(16) == Some(0) {
            // Dumps of several packets each start again from 0.
            self.next = RADIXES
                .into_iter()
                .filter_map(|radix| Some((radix, row.offset(radix)?)))
                .collect();
        }
        self.next
            .retain(|&(radix, next)| row.offset(radix) == Some(next));
        ensure!(
            !self.next.is_empty(),
            "the offset {} does not follow from the line before",
            row.offset
        );
        self.last_row = row.bytes()?.0;
        self.append_last_row();
        Ok(())
    }

    fn repeat_up_to(&mut self, row: &Row<'_>) -> Result<()> {
        // With od's seven digits the radix may still be open; octal is its default.
        let octal = self
            .next
            .iter()
            .find(|&&(radix, _)| radix == 8 && row.offset.len() == 7);
        let &(radix, next) = octal
            .or(self.next.first())
            .context("`*` has no row to repeat")?;
        let gap = row.offset(radix).unwrap_or(0).saturating_sub(next);
        let room = MAX_REPEATED.saturating_sub(self.bytes.len()) as u64;
        ensure!(
            gap <= room,
            "`*` would expand the dump past {MAX_REPEATED} bytes"
        );
        for _ in 0..gap.checked_div(self.last_row.len() as u64).unwrap_or(0) {
            self.append_last_row();
        }
        Ok(())
    }

    fn append_last_row(&mut self) {
        self.bytes.extend_from_slice(&self.last_row);
        for (_, next) in &mut self.next {
            *next = next.wrapping_add(self.last_row.len() as u64);
        }
    }
}
