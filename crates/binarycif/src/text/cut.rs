//! Finding where blocks start without parsing them, so that text can be cut into pieces.
//!
//! Quotes and comments end with their line. So a line that begins with `data_` opens a block unless
//! it is in a text field, and only a `;` at the start of a line opens or closes one of those.

use memchr::{memchr, memchr2};

use super::token::{is_space, starts_line};

/// A search that can go on when more text has arrived.
#[derive(Default)]
pub(crate) struct Cutter {
    /// All before this has been looked at.
    at: usize,
    is_in_field: bool,
}

/// A line that opens a block.
pub(crate) struct Cut {
    pub(crate) line_start: usize,
    /// Just after its `data_` or `global_`.
    pub(crate) keyword_end: usize,
}

impl Cutter {
    /// The next block from about `from` on. It is never one on the first line.
    pub(crate) fn next(&mut self, text: &[u8], from: usize) -> Option<Cut> {
        // The last byte is left for later, since `global_` needs the one after it.
        let end = text.len().saturating_sub(1);
        while self.at < end {
            let (stop, found) = match (self.is_in_field, self.at < from) {
                (false, false) => (end, memchr2(b';', b'_', &text[self.at..end])),
                (false, true) => (end.min(from), memchr(b';', &text[self.at..end.min(from)])),
                (true, _) => (end, memchr(b';', &text[self.at..end])),
            };
            let Some(hit) = found.map(|len| self.at + len) else {
                self.at = stop;
                continue;
            };
            self.at = hit + 1;
            if text[hit] == b';' {
                self.is_in_field ^= starts_line(text, hit);
            } else if let Some(cut) = cut_at(text, hit) {
                return Some(cut);
            }
        }
        None
    }
}

fn cut_at(text: &[u8], underscore: usize) -> Option<Cut> {
    let start_of = |keyword: &[u8]| {
        let start = underscore.checked_sub(keyword.len())?;
        text[start..underscore]
            .eq_ignore_ascii_case(keyword)
            .then_some(start)
    };
    let global = || start_of(b"global").filter(|_| is_space(text[underscore + 1]));
    let start = start_of(b"data").or_else(global)?;
    let line_start = 1 + text[..start]
        .iter()
        .rposition(|byte| !b" \t".contains(byte))?;
    starts_line(text, line_start).then_some(Cut {
        line_start,
        keyword_end: underscore + 1,
    })
}
