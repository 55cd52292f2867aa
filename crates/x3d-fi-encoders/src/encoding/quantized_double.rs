//! QuantizedDouble: doubles with a narrower exponent and mantissa. Lossy below IEEE's widths.

use deltapack_core::Budget;

use super::header::Header;
use super::quantizer::Windowed;
use super::{Algorithm, Widths};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/QuantizedDoubleArrayEncoder";

/// Does for doubles what [`quantized_float::encode`](super::quantized_float::encode) does.
pub fn encode(values: &[f64], widths: Widths) -> Result<Vec<u8>> {
    Header::DOUBLE.write_array::<_, Windowed>(values, widths)
}

/// Reads what [`encode`] wrote.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Vec<f64>> {
    Algorithm::QuantizedDouble.run(bytes, limits, read)
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f64>> {
    Header::DOUBLE.read_array::<_, Windowed>(bytes, budget)
}
