//! Files and standard streams, in and out.

mod input;
mod output;
mod temporary;
#[cfg(unix)]
mod whole;

use std::path::Path;

pub(crate) use input::{Input, read_all};
pub(crate) use output::Output;

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input at `path`.
pub(crate) fn input_name(path: &Path) -> String {
    if is_standard(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}
