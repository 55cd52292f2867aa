//! zlibFloat: big-endian floats inside zlib. Lossless.

use deltapack_core::Budget;

use super::sink::Sink;
use super::stream::{self, Stream};
use super::{Algorithm, built_in};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/zlibFloatArrayEncoder";

/// Compresses `values`, bit for bit.
pub fn encode(values: &[f32], level: u8) -> Result<Vec<u8>> {
    let plain = built_in::words(values, f32::to_be_bytes)?;
    Ok(stream::deflate(Vec::new(), &plain, level))
}

/// Reads what [`encode`] wrote.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<f32>> {
    Algorithm::ZlibFloat.run(bytes, limits, read)
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f32>> {
    Sink::collect(budget, |sink| scan(bytes, sink))
}

pub(super) fn scan(bytes: &[u8], sink: &mut Sink<'_, f32>) -> Result<()> {
    Stream::bare(bytes).words(sink, f32::from_be_bytes)
}
