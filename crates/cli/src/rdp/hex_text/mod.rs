//! Hex as people paste it.

mod dump;
mod line;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result, bail};

use self::line::{Line, tokens};

/// The bytes of plain hex with any separators, or of a dump with offsets and a text column.
pub(super) fn parse(text: &str) -> Result<Vec<u8>> {
    let lines = text.lines().flat_map(|line| line.split('\r')).zip(1..);
    let lines: Vec<Line<'_>> = lines.filter(|(line, _)| !line.trim().is_empty()).collect();
    if dump::is_dump(&lines) {
        return dump::parse(&lines);
    }
    let mut bytes = Vec::new();
    // Only a line end may fall between the two digits of a byte: that is wrapped text.
    let mut carried = String::new();
    for &(line, number) in &lines {
        for (offset, token) in tokens(line) {
            let place = || {
                format!(
                    "at line {number}, column {}",
                    line[..offset].chars().count() + 1
                )
            };
            let digits = std::mem::take(&mut carried) + &digits(token).with_context(place)?;
            let wraps = offset + token.len() == line.trim_end().len() && digits.len() > 1;
            let (whole, odd) = digits.split_at(digits.len() & !1);
            if !odd.is_empty() && !wraps {
                bail!("{}: an odd number of hex digits", place());
            }
            bytes.extend(hex::decode(whole)?);
            carried = odd.to_owned();
        }
    }
    if let (Some((_, number)), false) = (lines.last(), carried.is_empty()) {
        bail!("at line {number}: an odd number of hex digits");
    }
    Ok(bytes)
}

/// A token's digits, without `0x` or the `x` of `\x`. With such a prefix, one digit is a byte.
fn digits(token: &str) -> Result<String> {
    let lower = token.to_ascii_lowercase();
    let digits = match lower.strip_prefix("0x").or(lower.strip_prefix('x')) {
        Some("") => bail!("no digits follow {token}"),
        Some(rest) => rest.split("0x").map(|byte| format!("{byte:0>2}")).collect(),
        None => lower,
    };
    match digits.chars().find(|c| !c.is_ascii_hexdigit()) {
        Some(other) => bail!("{other:?} is not a hex digit"),
        None => Ok(digits),
    }
}
