#![doc = include_str!("../README.md")]

mod ahead;
mod batch;
mod check;
mod conversion;
#[cfg(unix)]
mod descriptor;
mod destination;
mod entries;
mod error;
mod identity;
mod input;
mod inputs;
mod memory;
mod names;
mod output;
#[cfg(unix)]
mod pipe;
mod process;
mod scan;
mod temporary;
pub mod traffic;
#[cfg(unix)]
mod whole;
mod workers;

pub use ahead::{Next, Poll};
pub use batch::{Batch, Fate, Remark};
pub use check::{Checked, check_each};
pub use conversion::{Committed, Conversion, Converted};
pub use destination::is_standard_output;
pub use entries::Entries;
pub use error::{Error, Refusal, Result};
pub use input::{open, plain_len, read_all, source};
pub use names::{input_name, is_standard};
pub use output::{Output, Staged, with_target};
pub use process::{Owner, take_over};
pub use scan::{Pass, Scan};
pub use temporary::delete_temporaries;
