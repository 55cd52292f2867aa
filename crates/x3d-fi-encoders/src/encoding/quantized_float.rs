//! QuantizedFloat: floats with a narrower exponent and mantissa. Lossy below IEEE's widths.

use deltapack_core::Budget;

use super::header::Header;
use super::quantizer::{Printed, Windowed};
use super::{Algorithm, Widths};
use crate::{Limits, Result};

/// The URI that identifies this encoder.
pub const URI: &str = "encoder://web3d.org/QuantizedFloatArrayEncoder";

/// Which of the spec's two readings to follow. The octets do not tell them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// The spec's prose, as [`Widths`] describes it. Documents use this one.
    #[default]
    Spec,
    /// The spec's printed example: the exponent is unbiased and one bit narrower than the header
    /// says, the mantissa one bit wider. It cannot hold zero.
    PrintedExample,
}

/// Rounds `values` to the nearest that `widths` can hold, ties to even.
///
/// The mantissa is widened where the padding would otherwise read as one more value.
///
/// # Errors
///
/// If a value is too large for the exponent, or negative without a sign bit, or if the header
/// cannot hold `widths`.
pub fn encode(values: &[f32], widths: Widths, layout: Layout) -> Result<Vec<u8>> {
    match layout {
        Layout::Spec => Header::FLOAT.write_array::<_, Windowed>(values, widths),
        Layout::PrintedExample => Header::FLOAT.write_array::<_, Printed>(values, widths),
    }
}

/// Reads what [`encode`] wrote with `layout`.
pub fn decode(bytes: &[u8], layout: Layout, limits: &Limits) -> Result<Vec<f32>> {
    Algorithm::QuantizedFloat.run(bytes, limits, |bytes, budget| match layout {
        Layout::Spec => read(bytes, budget),
        Layout::PrintedExample => Header::FLOAT.read_array::<_, Printed>(bytes, budget),
    })
}

pub(super) fn read(bytes: &[u8], budget: &Budget) -> Result<Vec<f32>> {
    Header::FLOAT.read_array::<_, Windowed>(bytes, budget)
}
