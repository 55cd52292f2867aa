//! Where in an input a fault lies.

use std::fmt;

/// A position in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// An offset into binary data, from 0.
    Byte(u64),
    /// A position in text.
    Line {
        /// The line, from 1.
        line: u64,
        /// The character within the line, from 1.
        column: u64,
    },
}

impl Place {
    /// The line and column of `offset` in UTF-8 `text`. LF, CRLF and CR each end a line.
    pub fn in_text(text: &[u8], offset: usize) -> Self {
        let (mut line, mut column) = (1, 1);
        for (at, &byte) in text.iter().enumerate().take(offset) {
            match byte {
                b'\r' if text.get(at + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => (line, column) = (line + 1, 1),
                0x80..=0xbf => {}
                _ => column += 1,
            }
        }
        Self::Line { line, column }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Byte(offset) => write!(f, "byte {offset:#x}"),
            Self::Line { line, column } => write!(f, "line {line}, column {column}"),
        }
    }
}
