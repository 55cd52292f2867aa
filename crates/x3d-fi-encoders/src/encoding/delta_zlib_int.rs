//! DeltazlibInt: each integer less the one a span before it, inside zlib. Lossless.

use deltapack_core::Budget;

use super::Algorithm;
use super::sink::Sink;
use super::stream::{self, Overrun, Stream};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/DeltazlibIntArrayEncoder";

/// The order of the header, and what is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// The spec's: span, count, then the differences.
    Spec,
    /// That of Xj3D, XIOT and VTK: count, span, then each difference plus one.
    Deployed,
}

impl Layout {
    fn bias(self) -> i32 {
        (self == Self::Deployed).into()
    }
}

/// Compresses `values`. A good `span` is the length of a face; 0 takes no differences.
pub fn encode(values: &[i32], span: u8, layout: Layout, level: u8) -> Result<Vec<u8>> {
    let count = stream::count_field(values.len() as u64)?;
    let header = match layout {
        Layout::Spec => [&[span][..], &count].concat(),
        Layout::Deployed => [&count[..], &[span]].concat(),
    };
    let (whole, differenced) = match usize::from(span) {
        0 => (values, &[][..]),
        span => values.split_at(span.min(values.len())),
    };
    let store = |delta: i32| delta.wrapping_add(layout.bias()).to_be_bytes();
    let pairs = differenced.iter().zip(values);
    let mut words = Budget::unlimited().vec(values.len())?;
    words.extend(whole.iter().map(|&value| store(value)));
    words.extend(pairs.map(|(value, &earlier)| store(value.wrapping_sub(earlier))));
    Ok(stream::deflate(header, words.as_flattened(), level))
}

/// Reads either layout. A deployed stream may stop anywhere after its last value, as Xj3D's can.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<i32>> {
    Algorithm::DeltazlibInt.run(bytes, limits, read)
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<i32>> {
    Sink::collect(budget, |sink| scan(bytes, sink))
}

pub(super) fn scan(bytes: &[u8], sink: &mut Sink<'_, i32>) -> Result<()> {
    let (header, bytes) = stream::split_header::<5>(bytes)?;
    let ([deployed_count @ .., deployed_span], [spec_span, spec_count @ ..]) = (header, header);
    let mut readings = [
        (
            u32::from_be_bytes(deployed_count),
            deployed_span,
            Layout::Deployed,
        ),
        (u32::from_be_bytes(spec_count), spec_span, Layout::Spec),
    ];
    // Only the inflated length tells which four octets are the count. It is nearly always the
    // smaller reading, and the larger is worth a try only if the stream goes on past that.
    if readings[1].0 < readings[0].0 {
        readings.reverse();
    }
    for (count, span, layout) in readings {
        let stream = Stream {
            bytes,
            count: Some(count as usize),
            needs_end: layout == Layout::Spec,
        };
        let mut sums = vec![0; span.into()];
        let group = sums.len().max(1);
        let finish = |block: &mut [i32]| accumulate(block, &mut sums);
        let delta = |word| i32::from_be_bytes(word).wrapping_sub(layout.bias());
        match stream.blocks(sink, group, delta, finish)? {
            Ok(()) => return Ok(()),
            Err(Overrun) => sink.replace(Vec::new()),
        }
    }
    Err(Overrun.into())
}

/// Turns differences into values. `sums` holds the span's worth of values before `block`.
fn accumulate(block: &mut [i32], sums: &mut [i32]) {
    match sums.len() {
        0 => {}
        1 => accumulate_fixed::<1>(block, sums),
        3 => accumulate_fixed::<3>(block, sums),
        4 => accumulate_fixed::<4>(block, sums),
        5 => accumulate_fixed::<5>(block, sums),
        8 => accumulate_fixed::<8>(block, sums),
        span => block.chunks_mut(span).for_each(|face| add_face(face, sums)),
    }
}

/// With a span that the compiler knows, the sums stay in registers.
fn accumulate_fixed<const SPAN: usize>(block: &mut [i32], sums: &mut [i32]) {
    let mut held: [i32; SPAN] = std::array::from_fn(|at| sums[at]);
    let (faces, rest) = block.as_chunks_mut::<SPAN>();
    for face in faces {
        add_face(face, &mut held);
    }
    add_face(rest, &mut held);
    sums.copy_from_slice(&held);
}

#[inline]
fn add_face(face: &mut [i32], sums: &mut [i32]) {
    for (value, sum) in face.iter_mut().zip(sums) {
        *sum = sum.wrapping_add(*value);
        *value = *sum;
    }
}
