//! How a string is set in text so that it reads back as itself.

use crate::{Dialect, Error, Result};

/// The longest line that CIF 1.1 allows.
pub(super) const MAX_LINE: usize = 2048;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Quoting {
    #[default]
    Bare,
    Quoted(u8),
    TextField,
}

/// A space, a control character, or a part of one beyond ASCII.
const BLANK: u8 = 1;
const SINGLE_QUOTE: u8 = 1 << 1;
const DOUBLE_QUOTE: u8 = 1 << 2;
const LINE_FEED: u8 = 1 << 3;
const RETURN: u8 = 1 << 4;
const UNDERSCORE: u8 = 1 << 5;

/// The kind of each byte, so that one pass over a string finds all that matter.
const KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([0; 256], 0);
    while byte < kinds.len() {
        kinds[byte] = match byte as u8 {
            b'\'' => SINGLE_QUOTE,
            b'"' => DOUBLE_QUOTE,
            b'\n' => LINE_FEED,
            b'\r' => RETURN,
            b'_' => UNDERSCORE,
            b'!'..=b'~' => 0,
            _ => BLANK,
        };
        byte += 1;
    }
    kinds
};

impl Quoting {
    pub(super) fn of(text: &str, dialect: Dialect) -> Result<Self> {
        let kinds = (text.bytes()).fold(0, |kinds, byte| kinds | KINDS[usize::from(byte)]);
        let has = |kind: u8| kinds & kind != 0;
        if has(RETURN) {
            let cause = "a value with a carriage return has no form in CIF 1.1 text";
            return Err(Error::unrepresentable(cause));
        }
        if has(LINE_FEED) && text.contains("\n;") {
            let cause = "a value with a line that starts with `;` has no form in CIF 1.1 text";
            return Err(Error::unrepresentable(cause));
        }
        // To the readers of STAR, a text field is no value of a row, or has a line feed more.
        let is_cif = dialect == Dialect::Cif;
        let can_enclose = |&quote: &u8| {
            let mut pairs = text.as_bytes().windows(2);
            !is_cif && pairs.all(|pair| pair[0] != quote || pair[1] > b' ')
        };
        // A quote inside quotes of its own kind is often legal, but some readers stop at it.
        Ok(
            match (has(SINGLE_QUOTE), has(DOUBLE_QUOTE), text.as_bytes()) {
                _ if has(LINE_FEED) || is_cif && text.len() + 3 > MAX_LINE => Self::TextField,
                (true, true, _) => (*b"\"'")
                    .into_iter()
                    .find(can_enclose)
                    .map_or(Self::TextField, Self::Quoted),
                (false, false, [b'$', _, ..]) if dialect == Dialect::NmrStar && !has(BLANK) => {
                    Self::Bare
                }
                (true, false, _) => Self::Quoted(b'"'),
                (.., [] | [b'.' | b'?'] | [b'_' | b'#' | b'$' | b'[' | b']' | b';', ..]) => {
                    Self::Quoted(b'\'')
                }
                _ if has(DOUBLE_QUOTE | BLANK) || has(UNDERSCORE) && starts_with_keyword(text) => {
                    Self::Quoted(b'\'')
                }
                _ => Self::Bare,
            },
        )
    }
}

fn starts_with_keyword(text: &str) -> bool {
    let starts_with = |keyword: &str| {
        (text.get(..keyword.len())).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
    };
    ["data_", "save_", "loop_", "stop_", "global_"]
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
