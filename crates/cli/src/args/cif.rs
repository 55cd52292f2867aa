//! The flags that only CIF takes.

use clap::{Args, ValueEnum};
use deltapack_convert::options::{self, CifReading, CifWriting};

#[derive(Args)]
#[group(id = "cif-reading")]
pub(super) struct Reading {}

impl Reading {
    pub(super) fn options(&self) -> CifReading {
        CifReading::default()
    }
}

#[derive(Args)]
#[group(id = "cif-writing")]
pub(super) struct Writing {
    /// CIF: keep each number's exact spelling, or only its value [default: exact]
    #[arg(long)]
    numbers: Option<Numbers>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Numbers {
    Exact,
    Value,
}

impl Writing {
    pub(super) fn options(&self) -> CifWriting {
        CifWriting::default().with_numbers(self.numbers.map(|numbers| match numbers {
            Numbers::Exact => options::Numbers::Exact,
            Numbers::Value => options::Numbers::Value,
        }))
    }
}
