//! Files and standard streams, in and out.

#[cfg(unix)]
mod descriptor;
mod destination;
mod identity;
mod input;
mod names;
mod output;
mod temporary;
#[cfg(unix)]
mod whole;

pub(crate) use destination::is_standard_output;
pub(crate) use identity::Identity;
pub use input::source;
pub(crate) use input::{len, open, read_all};
pub(crate) use names::{input_name, is_standard};
pub(crate) use output::create_folder;
pub use output::{Output, Staged, with_target};
pub(crate) use temporary::is_temporary;
