//! What the commands need from each format crate.

mod cif;
#[cfg(test)]
mod damage;
mod voxel;
mod x3d;

use std::error::Error;
use std::io::Write;

use anyhow::Result;
pub(crate) use cif::Cif;
pub(crate) use voxel::Voxel;
pub(crate) use x3d::X3d;

use crate::args::Writing;
use crate::files::Input;
use crate::format::{FileType, Format};

pub(crate) const ALL: [&dyn Family; 3] = [&Cif, &X3d, &Voxel];

pub(crate) const MAX_MEMORY: &str = "--max-memory";
pub(crate) const MAX_DEPTH: &str = "--max-depth";
pub(crate) const MAX_VOXELS: &str = "--max-voxels";

/// Formats that convert to one another.
///
/// The caller puts the input's name before an error, except in `diff`. Warnings go to
/// [`terminal::warn`](crate::terminal::warn).
pub(crate) trait Family: Sync {
    /// What messages call the family.
    fn name(&self) -> &'static str;

    /// The format that a file's first bytes show, if they do.
    fn sniff(&self, head: &[u8]) -> Option<Format>;

    /// The flag that raises the limit, if `error` is this family's and reports one.
    fn limit_flag(&self, error: &(dyn Error + 'static)) -> Option<&'static str>;

    /// Writes `input` as `to.format`. If `to.gzip` is set, `out` does the compressing.
    fn convert(
        &self,
        input: &mut Input,
        to: FileType,
        writing: &Writing,
        out: &mut (dyn Write + Send),
    ) -> Result<()>;

    /// How a `.gz` of `format` is compressed; `--level` overrides the level.
    fn gzip_options(&self, _format: Format) -> zlib::Options {
        zlib::Options::new(zlib::Container::Gzip, 6)
    }

    /// Decodes every value, and sums up the content in a few words, such as "1002 voxels".
    fn check(&self, input: &mut Input) -> Result<String>;

    /// Describes `input`. Only voxels are given a `preview` to write a PNG to.
    fn inspect(&self, input: &mut Input, preview: Option<&mut dyn Write>) -> Result<Report>;

    /// A line for each of the first differences; none if the content is the same.
    fn diff(&self, a: &mut Input, b: &mut Input, tolerance: f64) -> Result<Vec<String>>;
}

/// What `inspect` shows after the file's name, format and size.
pub(crate) struct Report {
    pub(crate) lines: Vec<String>,
    /// An object with snake_case keys.
    pub(crate) json: serde_json::Value,
}

/// The flag that raises the limit that `error` reports, if it reports one.
pub(crate) fn limit_flag(error: &(dyn Error + 'static)) -> Option<&'static str> {
    match error.downcast_ref().map(zlib::Error::kind) {
        Some(zlib::ErrorKind::Limit { .. }) => Some(MAX_MEMORY),
        _ => ALL.iter().find_map(|family| family.limit_flag(error)),
    }
}
