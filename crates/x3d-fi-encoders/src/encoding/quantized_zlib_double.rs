//! QuantizedzlibDouble: the whole of [`quantized_double`], header included, inside zlib.

use deltapack_core::Budget;

use super::stream::{self, Stream};
use super::{Algorithm, Widths, quantized_double};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/QuantizedzlibDoubleArrayEncoder";

/// Rounds `values` as [`quantized_double::encode`] does, and compresses them.
pub fn encode(values: &[f64], widths: Widths, level: u8) -> Result<Vec<u8>> {
    let packed = quantized_double::encode(values, widths)?;
    Ok(stream::deflate(Vec::new(), &packed, level))
}

/// Reads what [`encode`] wrote.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<f64>> {
    Algorithm::QuantizedzlibDouble.run(bytes, limits, read)
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f64>> {
    quantized_double::read(&Stream::bare(bytes).octets(budget)?, budget)
}
