//! What the commands need from each format crate.

use std::io::Write;

use crate::error::Result;
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::Report;
use crate::target::Target;

/// The commands, for one family.
///
/// The caller puts the input's name before an error, except in `diff`, which has [`Input::with`]
/// for that. Warnings go to [`Input::warn`].
pub(crate) trait Codec: Sync {
    /// Writes `input` in the target's format. If that is gzipped, its writer does the compressing.
    fn convert(&self, input: &mut Input, target: Target, options: &WriteOptions) -> Result<()>;

    /// Decodes every value, and sums up the content in a few words.
    fn check(&self, input: &mut Input) -> Result<String>;

    /// Describes the content. Only voxels are given a `preview` to write a PNG to.
    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report>;

    /// A line for each of the first differences; none if the content is the same.
    fn diff(&self, a: &mut Input, b: &mut Input, options: &DiffOptions) -> Result<Vec<String>>;
}
