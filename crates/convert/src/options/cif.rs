//! The settings that only CIF takes.

pub use binarycif::Numbers;
use deltapack_core::builders;

/// How to read CIF.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CifReading {}

impl CifReading {
    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 0] {
        []
    }
}

/// How to write CIF.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CifWriting {
    /// What BinaryCIF keeps of a number.
    pub numbers: Option<Numbers>,
}

impl CifWriting {
    builders! {
        with_numbers => numbers: Some(Numbers),
    }

    /// Each flag, and whether it is given.
    pub(super) fn given(&self) -> [(&'static str, bool); 1] {
        [("--numbers", self.numbers.is_some())]
    }
}
