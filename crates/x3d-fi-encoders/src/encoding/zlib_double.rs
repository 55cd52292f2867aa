//! zlibDouble: big-endian doubles inside zlib. Lossless.

use super::stream::{self, Inflate};
use super::{Algorithm, built_in};
use crate::limits::Budget;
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
    Inflate::ANY.words(bytes, budget, f64::from_be_bytes)
}
