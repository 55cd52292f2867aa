//! DeltazlibInt: each integer less the one a span before it, inside zlib. Lossless.

use super::Algorithm;
use super::stream::{self, Inflate};
use crate::limits::Budget;
use crate::{Error, Limits, Result};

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

/// Reads either layout. A stream that ends inside its checksum is accepted, as Xj3D writes some.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<i32>> {
    Algorithm::DeltazlibInt.run(bytes, limits, read)
}

/// The layout of a value that was read as `count` integers.
fn layout_of(bytes: &[u8], count: usize) -> Option<Layout> {
    let count = stream::count_field(count as u64).ok()?;
    if bytes.get(..4)? == count {
        Some(Layout::Deployed)
    } else {
        (bytes.get(1..5)? == count).then_some(Layout::Spec)
    }
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<i32>> {
    let (header, stream) = stream::split_header::<5>(bytes)?;
    let ([deployed_count @ .., deployed_span], [spec_span, spec_count @ ..]) = (header, header);
    let [deployed_count, spec_count] =
        [deployed_count, spec_count].map(|count| u32::from_be_bytes(count) as usize);
    // Only the inflated length tells which four octets are the count.
    let inflate = Inflate {
        expected: deployed_count.min(spec_count),
        at_most: deployed_count.max(spec_count),
        needs_checksum: false,
    };
    let mut values = inflate.words(stream, budget, i32::from_be_bytes)?;
    let Some(layout) = layout_of(&header, values.len()) else {
        budget.afford(deployed_count.saturating_mul(size_of::<i32>()))?;
        return Err(Error::invalid(format!(
            "the zlib stream holds {} integers, which is not the count in its header",
            values.len()
        )));
    };
    let span = match layout {
        Layout::Spec => spec_span,
        Layout::Deployed => deployed_span,
    };
    accumulate(&mut values, span.into(), layout.bias());
    Ok(values)
}

fn accumulate(values: &mut [i32], span: usize, bias: i32) {
    let whole = if span == 0 { values.len() } else { span };
    for value in values.iter_mut().take(whole) {
        *value = value.wrapping_sub(bias);
    }
    for at in whole..values.len() {
        values[at] = values[at]
            .wrapping_sub(bias)
            .wrapping_add(values[at - span]);
    }
}
