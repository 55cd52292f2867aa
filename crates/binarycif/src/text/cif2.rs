//! CIF 2.0, which is read as long as it has only the syntax of CIF 1.1.

use super::lexer::Lexer;
use crate::{Error, Result};

/// Whether the first line of `text` says CIF 2.0.
pub(super) fn is_declared(text: &str) -> bool {
    text.starts_with("#\\#CIF_2")
}

/// Fails at the first list, table or triple-quoted string, which CIF 1.1 would read as other
/// values. Any other fault is left to the parser.
pub(super) fn refuse_new_syntax(text: &str) -> Result<()> {
    let mut lexer = Lexer::new(text);
    while !lexer.is_at_end() {
        let new = match text.as_bytes()[lexer.at..] {
            [b'[', ..] => "lists",
            [b'{', ..] => "tables",
            [b'\'', b'\'', b'\'', ..] | [b'"', b'"', b'"', ..] => "triple quotes",
            _ => {
                match lexer.skip_value() {
                    Ok(true) => {}
                    Ok(false) => _ = lexer.word(),
                    // A selection may step over the fault, and must not then misread what follows.
                    Err(_) => lexer.skip_line(),
                }
                continue;
            }
        };
        let cause = format!("the {new} of CIF 2.0 are not supported");
        return Err(Error::unsupported(cause).at_index(lexer.at));
    }
    Ok(())
}
