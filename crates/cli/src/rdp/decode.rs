//! `deltapack rdp decode`.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use deltapack_convert::foreign_kind;
use rdp_delta_pts::order::Decoder;
use rdp_delta_pts::{Field, Point};

use super::hex_text;
use super::json::Line;
use super::svg::Drawing;
use crate::files::{self, Output, input_name, is_standard};
use crate::terminal::{self, counted};

pub(super) fn run(
    input: &[OsString],
    count: Option<usize>,
    base: Point,
    svg: Option<&Path>,
) -> Result<()> {
    let (name, bytes) = read_input(input)?;
    let mut drawing = svg.map(|_| Drawing::default());
    // Standard output carries the drawing or the JSON, not both.
    let mut out: Box<dyn Write> = match svg.is_some_and(is_standard) {
        true => Box::new(io::sink()),
        false => Box::new(BufWriter::new(io::stdout().lock())),
    };
    let mut print = |line: Line| -> Result<()> {
        writeln!(out, "{}", serde_json::to_string(&line)?).context("standard output")
    };

    if let Some(count) = count {
        let field = Field::parse(&bytes, count).context(name.clone())?;
        let points: Vec<_> = field.points(base).context(name.clone())?.collect();
        let spare = bytes.len() - field.as_bytes().len();
        if spare > 0 {
            terminal::warn(
                &name,
                format_args!("the field leaves {} unread", counted(spare, "byte")),
            );
        }
        drawing
            .iter_mut()
            .for_each(|drawing| drawing.add_field(base, &points));
        print(Line::of_field(&points))?;
    } else {
        let (mut decoder, mut offset) = (Decoder::new(), 0);
        while offset < bytes.len() {
            let decoded = decoder
                .decode(&bytes[offset..])
                .map_err(|error| error.offset_by(offset));
            let (order, len) = decoded.with_context(|| name.clone())?;
            drawing
                .iter_mut()
                .for_each(|drawing| drawing.add_order(&order));
            print(Line::of_order(&order))?;
            offset += len;
        }
    }
    out.flush().context("standard output")?;
    if let (Some(path), Some(drawing)) = (svg, drawing) {
        Output::write(path, |out| Ok(drawing.write(out)?))?;
    }
    Ok(())
}

/// What to call the input, and its bytes.
fn read_input(input: &[OsString]) -> Result<(String, Vec<u8>)> {
    if let [only] = input
        && let path = Path::new(only)
        && (is_standard(path) || path.exists())
    {
        let name = input_name(path);
        let bytes = bytes_of_file(files::read_all(path)?).context(name.clone())?;
        return Ok((name, bytes));
    }
    let text = input.join(" ".as_ref()).to_string_lossy().into_owned();
    let bytes = hex_text::parse(&text).with_context(|| match input {
        [_] if !text.contains('\n') && text.len() < 256 => {
            format!("{text}: no such file, and not hex")
        }
        _ => "the hex".to_owned(),
    })?;
    Ok(("the hex".to_owned(), bytes))
}

/// The bytes that a file spells in hex, or its own if it is not text.
fn bytes_of_file(content: Vec<u8>) -> Result<Vec<u8>> {
    if let Some(kind) = foreign_kind(&content[..content.len().min(512)]) {
        bail!("this looks like {kind}, not hex");
    }
    // A dump's text column may be in any code page, so bad UTF-8 is let through.
    let text = deltapack_core::text::decode_head(&content);
    if text
        .chars()
        .any(|c| c.is_ascii_control() && !c.is_ascii_whitespace())
    {
        return Ok(content);
    }
    hex_text::parse(&text)
}
