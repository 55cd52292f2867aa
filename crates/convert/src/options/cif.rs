//! The settings that only CIF takes.

pub use binarycif::{Decimals, Numbers};
use deltapack_core::builders;

/// How to read CIF.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CifReading {
    /// The blocks to read, by name. If there are none, all are read.
    pub blocks: Vec<String>,
    /// The categories, such as `atom_site`, and columns, such as `_cell.length_a`, to read. If there
    /// are none, all are read.
    pub only: Vec<String>,
    /// The categories and columns to leave out.
    pub drop: Vec<String>,
}

impl CifReading {
    builders! {
        with_blocks => blocks: Vec<String>,
        with_only => only: Vec<String>,
        with_drop => drop: Vec<String>,
    }
}

/// How to write CIF.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CifWriting {
    /// What BinaryCIF keeps of a number.
    pub numbers: Option<Numbers>,
    /// The items to round.
    pub decimals: Decimals,
}

impl CifWriting {
    builders! {
        with_numbers => numbers: Some(Numbers),
        with_decimals => decimals: Decimals,
    }
}
