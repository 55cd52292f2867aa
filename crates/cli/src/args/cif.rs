//! The flags that only CIF takes.

use clap::{Args, ValueEnum};
use deltapack_convert::options::{self, CifReading, CifWriting};

use super::values;

#[derive(Args)]
#[group(id = "cif-reading")]
pub(super) struct Reading {
    /// CIF: read only these categories or columns, such as atom_site,cell.length_a
    #[arg(long, value_name = "CATEGORY,...", value_delimiter = ',', value_parser = values::name)]
    only: Vec<String>,
    /// CIF: leave out these categories or columns
    #[arg(long, value_name = "CATEGORY,...", value_delimiter = ',', value_parser = values::name)]
    drop: Vec<String>,
    /// CIF: read only these data blocks
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = values::name)]
    block: Vec<String>,
}

impl Reading {
    pub(super) fn options(&self) -> CifReading {
        CifReading::default()
            .with_only(self.only.clone())
            .with_drop(self.drop.clone())
            .with_blocks(self.block.clone())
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
