//! The four commands, for every format.

use std::io::Write;

use serde_json::json;

use crate::error::{Error, ErrorKind, Result};
use crate::family::codec;
use crate::format::{Compression, Family, Format};
use crate::input::Input;
use crate::options::{DiffOptions, WriteOptions};
use crate::outcome::{Outcome, Report};
use crate::target::Target;
use crate::wording::{Advice, Wording};

/// Writes `input` to `target`. Nothing is lost unless an option allows it.
///
/// # Errors
/// If the two are of different families, if an option is for another family, or if the target
/// cannot hold the data. The target may then have been written in part.
pub fn convert(
    mut input: Input<'_>,
    target: Target<'_>,
    options: &WriteOptions,
) -> Result<Outcome<()>> {
    let (from, to) = (input.format, target.to);
    options.check(to.format)?;
    input.with(|input| {
        if from.family() != to.format.family() {
            let targets = Format::names(|it| it.family() == from.family() && it.is_writable());
            return Err(Error::usage(format_args!(
                "this is {from}, which converts to {targets}, not to {}",
                to.format
            )));
        }
        target.write(options, |target| {
            codec(from).convert(input, target, options)
        })
    })?;
    input.finish(())
}

/// Decodes every value, and sums up the content in a few words, such as "1002 voxels".
pub fn check(mut input: Input<'_>) -> Result<Outcome<String>> {
    let summary = input.with(|input| codec(input.format).check(input))?;
    input.finish(summary)
}

/// Describes the structure, the encodings, and where the bytes go.
///
/// The report starts with the input's name, format, compression and size.
pub fn inspect(input: Input<'_>) -> Result<Outcome<Report>> {
    describe(input, None)
}

/// Like [`inspect`], and draws the model as a PNG into `preview`.
///
/// # Errors
/// If the input is no voxel model.
pub fn inspect_with_preview(input: Input<'_>, preview: &mut dyn Write) -> Result<Outcome<Report>> {
    if input.format.family() != Family::Voxel {
        let rest = format!(" draws voxel models, and this is {}", input.format);
        let cause = Wording::default().advise(Advice::of("preview"), rest);
        return Err(Error::worded(ErrorKind::Usage, cause).about(&input.name));
    }
    describe(input, Some(preview))
}

fn describe(mut input: Input<'_>, preview: Option<&mut dyn Write>) -> Result<Outcome<Report>> {
    let mut report = input.with(|input| codec(input.format).inspect(input, preview))?;
    let (name, format, size) = (&input.name, input.format.to_string(), input.size());
    let wrapper = match input.compression() {
        Some(Compression::Gzip) => ", gzipped",
        Some(Compression::Zstd) => ", in zstd",
        None => "",
    };
    let bytes = size.map_or(String::new(), |size| format!(", {size} bytes"));
    (report.lines).insert(0, format!("{name}: {format}{wrapper}{bytes}"));

    let gzipped = input.compression() == Some(Compression::Gzip);
    let mut json = json!({ "file": name, "format": format, "gzipped": gzipped, "bytes": size });
    if let (Some(all), Some(own)) = (json.as_object_mut(), report.json.as_object_mut()) {
        all.append(own);
    }
    report.json = json;
    input.finish(report)
}

/// A line for each of the first differences in content; none if there is no difference.
///
/// # Errors
/// If the two are of different families, or if either cannot be read.
pub fn diff(
    mut a: Input<'_>,
    mut b: Input<'_>,
    options: &DiffOptions,
) -> Result<Outcome<Vec<String>>> {
    if a.format.family() != b.format.family() {
        return Err(Error::usage(format_args!(
            "{} is {} and {} is {}: the two cannot be compared",
            a.name, a.format, b.name, b.format
        )));
    }
    let differences = codec(a.format).diff(&mut a, &mut b, options)?;
    Ok(a.finish(differences)?.and(b.finish(())?))
}
