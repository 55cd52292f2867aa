//! QuantizedzlibFloat: floats with a narrower exponent and mantissa, inside zlib.
//!
//! With 8 exponent bits, 23 mantissa bits and a sign, every layout keeps every finite value.

use bitstream::{BitReader, BitWriter};
use deltapack_core::Budget;

use super::header::Header;
use super::quantizer::{Deployed, Quantizer, Windowed};
use super::sink::Sink;
use super::stream::{self, Stream};
use super::{Algorithm, Widths, built_in, packed};
use crate::{Error, Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/QuantizedzlibFloatArrayEncoder";

/// The URI under which Xj3D knows [`Layout::DeployedV2`].
pub const URI_V2: &str = "encoder://web3d.org/QuantizedzlibFloatArrayEncoder_v2";

/// The widest that the deployed layouts allow.
pub(crate) const FULL_WIDTHS: Widths = Widths {
    exponent: 8,
    mantissa: 23,
    signed: true,
};

/// At full widths, a deployed value is the IEEE bits with this added to the exponent.
const EXPONENT_STEP: u32 = 1 << FULL_WIDTHS.mantissa;

/// Set in the octet of the exponent's width by [`Layout::DeployedV2`].
const SIGNED_FLAG: u8 = 0x80;

/// The header, and how a value is packed.
///
/// The deployed layouts are always signed, allow 0 to 8 exponent bits and up to 23 mantissa bits,
/// and hold no infinity or NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// The spec's: the nine bits of [`quantized_float`](super::quantized_float), then the count.
    Spec,
    /// That of Xj3D, XIOT and VTK: an octet for each width, the inflated length, the count.
    DeployedV1,
    /// Xj3D's later one, without the inflated length.
    DeployedV2,
}

/// Rounds `values` to the nearest that `widths` can hold.
///
/// # Errors
///
/// If a value is too large for the exponent, or negative without a sign bit, or if `layout` does not
/// allow `widths` or the value.
pub fn encode(values: &[f32], widths: Widths, layout: Layout, level: u8) -> Result<Vec<u8>> {
    let mut header = stream::room_for(size_of_val(values));
    let plain = if layout == Layout::Spec {
        Header::FLOAT.check(widths)?;
        let mut bits = BitWriter::new(&mut header);
        Header::FLOAT.write(widths, &mut bits);
        bits.finish();
        pack::<Windowed>(values, widths)?
    } else {
        let plain = pack_deployed(values, widths)?;
        header.extend([widths.exponent as u8, widths.mantissa as u8]);
        if layout == Layout::DeployedV1 {
            header.extend(stream::count_field(plain.len() as u64)?);
        } else {
            header[0] |= SIGNED_FLAG;
        }
        plain
    };
    header.extend(stream::count_field(values.len() as u64)?);
    Ok(stream::deflate(header, &plain, level))
}

/// Reads what [`encode`] wrote with `layout`.
///
/// [`Algorithm::decode`] finds the layout by itself, save [`Layout::DeployedV2`]: documents keep
/// that one under a number of its own, and its header can look like the spec's.
pub fn decode(bytes: &[u8], layout: Layout, limits: &Limits) -> Result<Vec<f32>> {
    Algorithm::QuantizedzlibFloat.run(bytes, limits, |bytes, budget| {
        Sink::collect(budget, |sink| scan_layout(bytes, layout, sink))
    })
}

fn pack<Q: Quantizer<f32>>(values: &[f32], widths: Widths) -> Result<Vec<u8>> {
    let mut plain = packed::buffer(values.len(), widths.total())?;
    let mut bits = BitWriter::new(&mut plain);
    Q::pack(widths, values, &mut bits)?;
    bits.finish();
    Ok(plain)
}

fn pack_deployed(values: &[f32], widths: Widths) -> Result<Vec<u8>> {
    if !is_deployable(widths) {
        return Err(Error::unrepresentable(
            "a deployed layout takes a sign bit, up to 8 exponent bits and up to 23 mantissa bits",
        ));
    }
    if widths == FULL_WIDTHS && all_finite(values) {
        return built_in::words(values, |value| match value.to_bits() {
            0 => [0; 4],
            bits => (bits + EXPONENT_STEP).to_be_bytes(),
        });
    }
    pack::<Deployed>(values, widths)
}

pub(crate) fn all_finite(values: &[f32]) -> bool {
    // No early exit, so that the loop vectorizes.
    values
        .iter()
        .fold(true, |all, value| all & value.is_finite())
}

fn is_deployable(widths: Widths) -> bool {
    widths.signed
        && widths.exponent <= FULL_WIDTHS.exponent
        && widths.mantissa <= FULL_WIDTHS.mantissa
}

fn deployed_widths(exponent: u8, mantissa: u8) -> Widths {
    Widths {
        exponent: (exponent & !SIGNED_FLAG).into(),
        mantissa: mantissa.into(),
        signed: true,
    }
}

/// Tells the two layouts apart that share the encoder's number.
pub(crate) fn layout_of(bytes: &[u8]) -> Layout {
    // The spec's stream starts at offset 6. Read as this count, it would be over 130 million.
    let is_v1 = |(header, stream): ([u8; 10], &[u8])| {
        let [exponent, mantissa, l0, l1, l2, l3, count @ ..] = header;
        let widths = deployed_widths(exponent, mantissa);
        let len = packed::len(u32::from_be_bytes(count) as usize, widths.total());
        let len_fits = len as u32 == u32::from_be_bytes([l0, l1, l2, l3]);
        is_deployable(widths) && zlib::is_zlib(stream) && (len_fits || !zlib::is_zlib(&count))
    };
    match stream::split_header(bytes) {
        Ok(parts) if is_v1(parts) => Layout::DeployedV1,
        _ => Layout::Spec,
    }
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f32>> {
    Sink::collect(budget, |sink| scan(bytes, sink))
}

pub(super) fn scan(bytes: &[u8], sink: &mut Sink<'_, f32>) -> Result<()> {
    scan_layout(bytes, layout_of(bytes), sink)
}

pub(crate) fn scan_layout(bytes: &[u8], layout: Layout, sink: &mut Sink<'_, f32>) -> Result<()> {
    let (head, mut rest) = stream::split_header::<2>(bytes)?;
    if layout == Layout::DeployedV1 {
        // The inflated length follows from the count.
        (_, rest) = stream::split_header::<4>(rest)?;
    }
    let (count, bytes) = stream::split_header(rest)?;
    let count = u32::from_be_bytes(count) as usize;
    let stream = Stream {
        bytes,
        count: Some(count),
        needs_end: layout == Layout::Spec,
    };
    if layout == Layout::Spec {
        let widths = Header::FLOAT.read(&mut BitReader::new(&head))?;
        return unpack::<Windowed>(stream, widths, count, sink);
    }
    match deployed_widths(head[0], head[1]) {
        FULL_WIDTHS => stream.words(sink, restore_full),
        widths if is_deployable(widths) => unpack::<Deployed>(stream, widths, count, sink),
        _ => Err(Error::invalid("the widths exceed those of a float")),
    }
}

/// [`Deployed`] at full widths, in a form that vectorizes.
fn restore_full(word: [u8; 4]) -> f32 {
    let code = u32::from_be_bytes(word);
    let magnitude = code & (u32::MAX >> 1);
    let step = if magnitude < EXPONENT_STEP {
        magnitude.div_ceil(2)
    } else {
        EXPONENT_STEP
    };
    f32::from_bits(code - step)
}

fn unpack<Q: Quantizer<f32>>(
    mut stream: Stream<'_>,
    widths: Widths,
    count: usize,
    sink: &mut Sink<'_, f32>,
) -> Result<()> {
    let budget = sink.budget;
    budget.afford(count.saturating_mul(size_of::<f32>()))?;
    stream.count = Some(packed::len(count, widths.total()) as usize);
    let plain = stream.octets(budget)?;
    sink.replace(Q::unpack(
        widths,
        count as u64,
        &mut BitReader::new(&plain),
        budget,
    )?);
    Ok(())
}
