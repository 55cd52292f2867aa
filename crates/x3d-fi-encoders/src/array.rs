//! Typed arrays.

/// The values of a field, in one of the types that Fast Infoset has an algorithm for.
///
/// Tuples are flat: an `MFVec3f` of two points is six floats.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Array {
    /// Octets that XML shows as hexadecimal digits.
    Hexadecimal(Vec<u8>),
    /// Octets that XML shows as base64.
    Base64(Vec<u8>),
    /// 16-bit integers.
    Short(Vec<i16>),
    /// 32-bit integers. An image's pixels are their bit patterns.
    Int(Vec<i32>),
    /// 64-bit integers.
    Long(Vec<i64>),
    /// Truth values.
    Boolean(Vec<bool>),
    /// Single-precision numbers.
    Float(Vec<f32>),
    /// Double-precision numbers.
    Double(Vec<f64>),
    /// Universally unique identifiers.
    Uuid(Vec<u128>),
}

impl Array {
    /// The number of values.
    pub fn len(&self) -> usize {
        match self {
            Self::Hexadecimal(values) | Self::Base64(values) => values.len(),
            Self::Short(values) => values.len(),
            Self::Int(values) => values.len(),
            Self::Long(values) => values.len(),
            Self::Boolean(values) => values.len(),
            Self::Float(values) => values.len(),
            Self::Double(values) => values.len(),
            Self::Uuid(values) => values.len(),
        }
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
