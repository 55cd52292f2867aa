//! Walking the corpus's real updates.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use rdp_delta_pts::order::Decoder;

use super::plain_walker::{self, Found};
use crate::bench::{Bench, Measurement, Report};
use crate::corpus::rdp::updates::{Connection, read_connections};

const PASSES: u32 = 40;

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    for (name, target) in [("captured", Some(1.5)), ("recorded", None)] {
        let connections = read_connections(&bench.args.corpus.join("rdp"), name)?;
        let (mut ours, mut plain) = (Vec::new(), Vec::new());
        let whole = all(&connections, |decoder, update| {
            walk(decoder, update, |found| ours.push(found))
        }) && all(&connections, |decoder, update| {
            plain_walker::walk(decoder, update, |found| plain.push(found))
        });
        ensure!(whole && ours == plain, "the walkers differ");

        // The two take turns, so that a slow spell of the machine falls on both.
        let mut fastest = [f64::INFINITY; 2];
        for _ in 0..PASSES * bench.args.runs {
            let times = [
                seconds(&connections, |decoder, update, sum| {
                    walk(decoder, update, |found| *sum ^= digest(found))
                }),
                seconds(&connections, |decoder, update, sum| {
                    plain_walker::walk(decoder, update, |found| *sum ^= digest(found))
                }),
            ];
            fastest = [0, 1].map(|side| fastest[side].min(times[side]));
        }
        let task = format!("walk the {name} updates");
        for (program, seconds) in ["Decoder::orders", "plain loop"].into_iter().zip(fastest) {
            let measured = Measurement::in_process(seconds / ours.len() as f64);
            report.row(&format!("{task}, an order"), program, measured);
        }
        let (what, ratio) = (format!("{task}: times as fast"), fastest[1] / fastest[0]);
        match target {
            Some(target) => report.at_least(&what, ratio, target),
            None => report.figure(&what, ratio),
        }
    }
    Ok(())
}

fn walk(decoder: &mut Decoder, update: &[u8], mut visit: impl FnMut(Found)) -> Option<()> {
    for order in decoder.orders(update) {
        let order = order.ok()?;
        visit(Found {
            class: order.class,
            code: order.code,
            len: order.bytes.len(),
            bounds: order.bounds,
            is_shape: order.shape.is_some(),
        });
    }
    Some(())
}

/// Whether `walk` gets through every update, with a new decoder for each connection.
fn all(
    connections: &[Connection],
    mut walk: impl FnMut(&mut Decoder, &[u8]) -> Option<()>,
) -> bool {
    connections.iter().all(|updates| {
        let mut decoder = Decoder::new();
        updates
            .iter()
            .all(|update| walk(&mut decoder, &update.bytes).is_some())
    })
}

/// The time of one pass. `walk` adds what it finds to a sum, so that none of its work is left out.
fn seconds(
    connections: &[Connection],
    walk: impl Fn(&mut Decoder, &[u8], &mut usize) -> Option<()>,
) -> f64 {
    let start = Instant::now();
    all(black_box(connections), |decoder, update| {
        let mut sum = 0;
        walk(decoder, update, &mut sum)?;
        black_box(sum);
        Some(())
    });
    start.elapsed().as_secs_f64()
}

fn digest(found: Found) -> usize {
    let sides = found.bounds.map_or(0, |bounds| {
        bounds.left ^ bounds.top ^ bounds.right ^ bounds.bottom
    });
    found.len
        + found.class as usize
        + usize::from(found.code)
        + usize::from(sides as u16)
        + usize::from(found.is_shape)
}
