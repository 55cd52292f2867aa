//! zlibDouble: big-endian doubles inside zlib. Lossless.

use deltapack_core::Budget;

use super::sink::Sink;
use super::stream::{self, Stream};
use super::{Algorithm, built_in};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/zlibDoubleArrayEncoder";

/// Compresses `values`, bit for bit.
pub fn encode(values: &[f64], level: u8) -> Result<Vec<u8>> {
    let plain = built_in::words(values, f64::to_be_bytes)?;
    Ok(stream::deflate(Vec::new(), &plain, level))
}

/// Reads what [`encode`] wrote.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<f64>> {
    Algorithm::ZlibDouble.run(bytes, limits, read)
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f64>> {
    Sink::collect(budget, |sink| scan(bytes, sink))
}

pub(super) fn scan(bytes: &[u8], sink: &mut Sink<'_, f64>) -> Result<()> {
    Stream::bare(bytes).words(sink, f64::from_be_bytes)
}
