//! `deltapack rdp encode`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use deltapack_convert::rdp::Line;
use deltapack_core::{Budget, Place, message};
use deltapack_files::{input_name, read_all};
use rdp_delta_pts::order::{Encoder, MAX_LEN, Order};
use rdp_delta_pts::{ErrorKind, Point, encode_into, encoded_len};

use crate::terminal;

pub(super) fn run(file: &Path, base: Point, oversize: bool) -> Result<()> {
    let (name, content) = (input_name(file), read_all(file)?);
    let budget = Budget::for_file(None, content.len() as u64);
    let text = deltapack_core::text::decode(&content, &budget).context(name.clone())?;
    let mut output = Encoded {
        encoder: Encoder::new().with_oversize(oversize),
        oversize,
        fields: Vec::new(),
        orders: Vec::new(),
        cut: 0,
        left_out: 0,
    };

    let mut lines = serde_json::Deserializer::from_str(&text).into_iter::<Line>();
    let mut start = 0;
    while let Some(line) = lines.next() {
        output
            .add(line.context(name.clone())?, base)
            .with_context(|| {
                let offset = text.len() - text[start..].trim_start().len();
                format!("{name}: at {}", Place::in_text(text.as_bytes(), offset))
            })?;
        start = lines.byte_offset();
    }
    if output.cut > 0 {
        let polylines = message::counted(output.cut, "long polyline");
        terminal::warn(
            &name,
            format_args!("cut {polylines} into orders of legal size"),
        );
    }
    if output.left_out > 0 {
        let orders = message::counted(output.left_out, "order");
        terminal::warn(
            &name,
            format_args!("left out {orders}: only polylines and polygons are encoded"),
        );
    }
    // Orders depend on those before them, so they make one line; fields stand alone.
    let orders = Some(&output.orders).filter(|bytes| !bytes.is_empty());
    terminal::print_lines(output.fields.iter().chain(orders).map(hex::encode))
}

struct Encoded {
    encoder: Encoder,
    oversize: bool,
    fields: Vec<Vec<u8>>,
    orders: Vec<u8>,
    /// How many polylines became several orders.
    cut: usize,
    /// How many lines told of an order that is no shape.
    left_out: usize,
}

impl Encoded {
    fn add(&mut self, mut line: Line, base: Point) -> Result<()> {
        if line.is_other_order() {
            self.left_out += 1;
            return Ok(());
        }
        let points = line.take_points()?;
        match line.into_order(&points)? {
            Some(order) => self.add_order(order)?,
            None => {
                let mut field = vec![0; encoded_len(base, &points)?];
                encode_into(base, &points, &mut field)?;
                self.fields.push(field);
            }
        }
        ensure!(
            self.fields.is_empty() || self.orders.is_empty(),
            "bare fields and orders cannot share an input"
        );
        Ok(())
    }

    fn add_order(&mut self, order: Order<'_>) -> Result<()> {
        match self.append(&order) {
            Err(error) if matches!(error.kind(), ErrorKind::TooManyPoints { .. }) => {
                if order.split().count() == 1 {
                    let remedy = if self.oversize {
                        ""
                    } else {
                        "; --oversize allows up to 255"
                    };
                    return Err(anyhow!("{error}{remedy}"));
                }
                // Checked whole, so that an error counts points from the polyline's start.
                encoded_len(order.start, order.points)?;
                self.cut += 1;
                Ok(order.split().try_for_each(|part| self.append(&part))?)
            }
            other => Ok(other?),
        }
    }

    fn append(&mut self, order: &Order<'_>) -> rdp_delta_pts::Result<()> {
        let mut bytes = [0; MAX_LEN];
        let len = self.encoder.encode(order, &mut bytes)?;
        self.orders.extend_from_slice(&bytes[..len]);
        Ok(())
    }
}
