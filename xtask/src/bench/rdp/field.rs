//! The point field against plain byte-at-a-time loops, inside this process.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use rdp_delta_pts::{Point, decode_into, encode_into, max_encoded_len};

use crate::bench::{Bench, Measurement, Report};

/// Too many for a branch predictor to learn.
const FIELDS: usize = 8192;
const PASSES: u32 = 20;
const BASE: Point = Point::new(500, 400);

struct Sample {
    points: Vec<Point>,
    bytes: Vec<u8>,
}

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let passes = PASSES * bench.args.runs;
    let mut decoding = Vec::new();
    for count in [4, 32, 320] {
        let samples = samples(count)?;
        let mut points = vec![Point::default(); count];
        let mut bytes = vec![0; max_encoded_len(count)];

        let ours = per_point(&samples, passes, |sample| {
            decode_into(&sample.bytes, BASE, black_box(&mut points)).ok()
        });
        let plain = per_point(&samples, passes, |sample| {
            plain_decode(&sample.bytes, BASE, black_box(&mut points))
        });
        let task = format!("decode {count}-point fields");
        report.row(&format!("{task}, a point"), "decode_into", ours);
        report.row(&format!("{task}, a point"), "plain loop", plain);
        let (what, ratio) = (
            format!("{task}: times as fast"),
            plain.seconds / ours.seconds,
        );
        match count {
            32 => report.at_least(&what, ratio, 3.0),
            _ => report.figure(&what, ratio),
        }
        decoding.push(ours.seconds);

        let ours = per_point(&samples, passes, |sample| {
            encode_into(BASE, &sample.points, black_box(&mut bytes)).ok()
        });
        let plain = per_point(&samples, passes, |sample| {
            plain_encode(BASE, &sample.points, black_box(&mut bytes))
        });
        let task = format!("encode {count}-point fields");
        report.row(&format!("{task}, a point"), "encode_into", ours);
        report.row(&format!("{task}, a point"), "plain loop", plain);
        report.figure(
            &format!("{task}: times as fast"),
            plain.seconds / ours.seconds,
        );
    }
    report.figure(
        "decode: time per point at 10× the size, relative",
        decoding[2] / decoding[1],
    );
    Ok(())
}

/// Fields whose deltas are absent, one byte or two at random, on which all four codecs agree.
fn samples(count: usize) -> Result<Vec<Sample>> {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    let mut delta = move || {
        let size = [0, rng.i32(1..64), rng.i32(65..16384)][rng.usize(..3)];
        if rng.bool() { size } else { -size }
    };
    let mut sample = || {
        let mut last = BASE;
        let next = |_| {
            last = Point::new(last.x + delta(), last.y + delta());
            last
        };
        let points: Vec<_> = (0..count).map(next).collect();
        let mut bytes = vec![0; max_encoded_len(count)];
        let mut plain_bytes = bytes.clone();
        let len = encode_into(BASE, &points, &mut bytes)?;
        ensure!(
            plain_encode(BASE, &points, &mut plain_bytes) == Some(len) && plain_bytes == bytes,
            "the encoders differ"
        );
        bytes.truncate(len);
        bytes.shrink_to_fit();
        let (mut ours, mut plain) = (vec![BASE; count], vec![BASE; count]);
        decode_into(&bytes, BASE, &mut ours)?;
        plain_decode(&bytes, BASE, &mut plain);
        ensure!(ours == points && plain == points, "the decoders differ");
        Ok(Sample { points, bytes })
    };
    (0..FIELDS).map(|_| sample()).collect()
}

/// The time for one point in the fastest of `passes` over all samples.
fn per_point(
    samples: &[Sample],
    passes: u32,
    mut work: impl FnMut(&Sample) -> Option<usize>,
) -> Measurement {
    let points: usize = samples.iter().map(|sample| sample.points.len()).sum();
    let pass = |_| {
        let start = Instant::now();
        for sample in samples {
            black_box(work(black_box(sample)));
        }
        start.elapsed().as_secs_f64()
    };
    Measurement::in_process((0..passes).map(pass).fold(f64::INFINITY, f64::min) / points as f64)
}

/// The spec's prose as a loop, with the same checks of the input's end.
fn plain_decode(bytes: &[u8], base: Point, out: &mut [Point]) -> Option<usize> {
    let mut position = out.len().div_ceil(4);
    let zero_bits = bytes.get(..position)?;
    let mut delta = || {
        let first = *bytes.get(position)?;
        position += 1;
        let mut value = i32::from((first << 1) as i8 >> 1);
        if first & 0x80 != 0 {
            value = value << 8 | i32::from(*bytes.get(position)?);
            position += 1;
        }
        Some(value)
    };
    let mut point = base;
    for (index, slot) in out.iter_mut().enumerate() {
        let zeros = zero_bits[index / 4] << (index % 4 * 2);
        if zeros & 0x80 == 0 {
            point.x = point.x.wrapping_add(delta()?);
        }
        if zeros & 0x40 == 0 {
            point.y = point.y.wrapping_add(delta()?);
        }
        *slot = point;
    }
    Some(position)
}

fn plain_encode(base: Point, points: &[Point], out: &mut [u8]) -> Option<usize> {
    let mut position = points.len().div_ceil(4);
    out.get_mut(..position)?.fill(0);
    let mut last = base;
    for (index, &point) in points.iter().enumerate() {
        for (bit, delta) in [
            (0x80, point.x.checked_sub(last.x)?),
            (0x40, point.y.checked_sub(last.y)?),
        ] {
            match delta {
                0 => out[index / 4] |= bit >> (index % 4 * 2),
                -64..64 => {
                    *out.get_mut(position)? = delta as u8 & 0x7f;
                    position += 1;
                }
                -16384..16384 => {
                    *out.get_mut(position)? = (delta >> 8) as u8 | 0x80;
                    *out.get_mut(position + 1)? = delta as u8;
                    position += 2;
                }
                _ => return None,
            }
        }
        last = point;
    }
    Some(position)
}
