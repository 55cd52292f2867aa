//! How a string is set in text so that it reads back as itself.

use crate::{Error, Result};

/// The longest line that CIF 1.1 allows.
pub(super) const MAX_LINE: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quoting {
    Bare,
    Quoted(u8),
    TextField,
}

impl Quoting {
    pub(super) fn of(text: &str) -> Result<Self> {
        // Most values are plain words, dates and the like. Every keyword has an underscore.
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() | (b'('..=b'/').contains(&byte);
        if (1..=80).contains(&text.len()) && text.bytes().all(is_plain) && text != "." {
            return Ok(Self::Bare);
        }
        if text.contains('\r') {
            let cause = "a value with a carriage return has no form in CIF 1.1 text";
            return Err(Error::unrepresentable(cause));
        }
        if text.contains("\n;") {
            let cause = "a value with a line that starts with `;` has no form in CIF 1.1 text";
            return Err(Error::unrepresentable(cause));
        }
        // A quote inside quotes of its own kind is often legal, but some readers stop at it.
        Ok(match (text.contains('\''), text.contains('"')) {
            _ if text.contains('\n') || text.len() + 3 > MAX_LINE => Self::TextField,
            (true, true) => Self::TextField,
            (true, false) => Self::Quoted(b'"'),
            (false, false) if may_be_bare(text) => Self::Bare,
            (false, _) => Self::Quoted(b'\''),
        })
    }
}

fn may_be_bare(text: &str) -> bool {
    let bytes = text.as_bytes();
    let starts_with = |keyword: &str| {
        (bytes.get(..keyword.len()))
            .is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
    };
    !matches!(
        bytes,
        [] | [b'.' | b'?'] | [b'_' | b'#' | b'$' | b'[' | b']' | b';', ..]
    ) && bytes.iter().all(u8::is_ascii_graphic)
        && !["data_", "save_", "loop_", "stop_", "global_"]
            .into_iter()
            .any(starts_with)
}

/// Names cannot be quoted.
pub(super) fn check_name(name: &str) -> Result<()> {
    if name.bytes().fold(true, |all, byte| all & (byte > b' ')) {
        return Ok(());
    }
    let cause = "a name with white space has no form in CIF text";
    Err(Error::unrepresentable(cause).within(name))
}
