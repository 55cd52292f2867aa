//! `deltapack rdp decode`.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use deltapack_convert::foreign_kind;
use deltapack_convert::rdp::Line;
use deltapack_core::message;
use deltapack_files::{Output, input_name, is_standard, is_standard_output, read_all};
use rdp_delta_pts::order::{Decoder, Shape};
use rdp_delta_pts::{Field, Point};

use super::svg::Drawing;
use super::{diagnosis, hex_text};
use crate::terminal;

/// What the input holds.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Field { count: usize, base: Point },
    Update { all: bool, counted: bool },
}

pub(super) fn run(input: &[OsString], content: Content, svg: Option<&Path>) -> Result<()> {
    let (name, bytes) = read_input(input)?;
    let mut printer = Printer {
        name: &name,
        // Standard output carries the drawing or the JSON, not both.
        out: match svg.is_some_and(is_standard_output) {
            true => Box::new(io::sink()),
            false => Box::new(BufWriter::new(io::stdout().lock())),
        },
        drawing: svg.map(|_| Drawing::default()),
    };
    match content {
        Content::Field { count, base } => printer.field(&bytes, count, base)?,
        Content::Update { all, counted } => printer.update(&bytes, all, counted)?,
    }
    printer.out.flush().context("standard output")?;
    if let (Some(path), Some(drawing)) = (svg, printer.drawing) {
        Output::write(path, |out| Ok(drawing.write(out)?))?;
    }
    Ok(())
}

/// Where what is decoded goes.
struct Printer<'a> {
    /// What to call the input.
    name: &'a str,
    out: Box<dyn Write>,
    drawing: Option<Drawing>,
}

impl Printer<'_> {
    fn field(&mut self, bytes: &[u8], count: usize, base: Point) -> Result<()> {
        let field = Field::parse(bytes, count).context(self.name.to_owned())?;
        let points: Vec<_> = field.points(base).context(self.name.to_owned())?.collect();
        let spare = bytes.len() - field.as_bytes().len();
        if spare > 0 {
            let spare = message::counted(spare, "byte");
            terminal::warn(self.name, format_args!("the field leaves {spare} unread"));
        }
        if let Some(drawing) = &mut self.drawing {
            drawing.add_field(base, &points);
        }
        self.print(&Line::of_field(&points))
    }

    fn update(&mut self, bytes: &[u8], all: bool, counted: bool) -> Result<()> {
        let name = self.name;
        let explained = |error| match diagnosis::of_failure(bytes, counted) {
            Some(cause) => anyhow!("{name}: {error}; {cause}"),
            None => anyhow!("{name}: {error}"),
        };
        let mut decoder = Decoder::new();
        let mut points = [Point::default(); Shape::MAX_POINTS];
        let (mut total, mut shapes) = (0, 0);
        for order in diagnosis::orders(&mut decoder, bytes, counted).map_err(explained)? {
            let order = order.map_err(explained)?;
            let shape = order
                .shape
                .as_ref()
                .map(|shape| shape.to_order(&mut points));
            if let (Some(drawing), Some(shape)) = (&mut self.drawing, &shape) {
                drawing.add_order(shape);
            }
            total += 1;
            shapes += usize::from(shape.is_some());
            match shape {
                _ if all => self.print(&Line::of_any_order(&order))?,
                Some(shape) => self.print(&Line::of_order(&shape))?,
                None => {}
            }
        }
        if let Some(doubt) = diagnosis::of_success(bytes, counted) {
            terminal::warn(name, doubt);
        } else if !all && shapes == 0 && total > 0 {
            let orders = message::counted(total, "order");
            terminal::warn(
                name,
                format_args!("no polyline or polygon in {orders}; --all prints every order"),
            );
        }
        Ok(())
    }

    fn print(&mut self, line: &Line) -> Result<()> {
        writeln!(self.out, "{}", serde_json::to_string(line)?).context("standard output")
    }
}

/// What to call the input, and its bytes.
fn read_input(input: &[OsString]) -> Result<(String, Vec<u8>)> {
    if let [only] = input
        && let path = Path::new(only)
        && (is_standard(path) || path.exists())
    {
        let name = input_name(path);
        let bytes = bytes_of_file(read_all(path)?).context(name.clone())?;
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
