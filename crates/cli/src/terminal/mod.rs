//! Messages for people. Text from files and file names cannot control the terminal.

pub(crate) mod progress;

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Context, Result};
use deltapack_convert::Outcome;

/// `text` with its control and direction characters spelled out, except those in `kept`.
fn escape(text: &str, kept: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) && !kept.contains(&c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Prints our own text, which may span lines, to standard output.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout();
    let text = escape(text, &['\n', '\t']);
    progress::suspend(|| {
        stdout
            .write_all(text.as_bytes())
            .and_then(|()| stdout.flush())
    })
    .context("standard output")
}

/// Prints each item as exactly one line of standard output.
pub(crate) fn print_lines(lines: impl IntoIterator<Item = impl Display>) -> Result<()> {
    let line = |item| escape(&format!("{item}"), &[]) + "\n";
    print(&lines.into_iter().map(line).collect::<String>())
}

/// Prints JSON, with `\u` escapes for the unprintable characters that JSON lets stand.
pub(crate) fn print_json(value: &serde_json::Value) -> Result<()> {
    let mut json = String::new();
    for c in format!("{value:#}\n").chars() {
        match c {
            c if c != '\n' && is_unprintable(c) => json += &format!("\\u{:04x}", u32::from(c)),
            c => json.push(c),
        }
    }
    print(&json)
}

/// Prints one line to standard error.
pub(crate) fn note(message: impl Display) {
    let line = escape(&message.to_string(), &[]) + "\n";
    // There is nowhere left to report a failure of standard error.
    let _ = progress::suspend(|| io::stderr().write_all(line.as_bytes()));
}

/// Says that something about `file`, such as its layout, did not carry over.
pub(crate) fn warn(file: impl Display, message: impl Display) {
    note(format_args!("warning: {file}: {message}"));
}

/// Prints the warnings and notes of `outcome`, and returns its value.
pub(crate) fn remark<T>(outcome: Outcome<T>) -> T {
    for warning in &outcome.warnings {
        warn(&warning.file, &warning.text);
    }
    outcome.notes.iter().for_each(note);
    outcome.value
}

/// Prints the file, the place and the cause on one line.
pub(crate) fn error(error: impl Display) {
    note(format_args!("error: {error}"));
}
