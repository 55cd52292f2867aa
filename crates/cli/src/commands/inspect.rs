//! `deltapack inspect`.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::files::{Input, Output, is_standard};
use crate::format::Format;
use crate::terminal::{self, progress};
use crate::{Status, args};

pub(crate) fn inspect(args: &args::Inspect) -> Result<Status> {
    let mut input = Input::open(&args.file, &args.reading)?;
    let (name, format, gzipped, size) =
        (input.name.clone(), input.format, input.gzipped, input.size);
    ensure!(
        args.preview.is_none() || format.same_family(Format::Flvc),
        "{name}: --preview draws voxel models, and this is {format}"
    );
    let mut describe = |preview: Option<&mut dyn Write>| {
        format
            .family()
            .inspect(&mut input, preview)
            .context(name.clone())
    };
    let report = progress::during(&[&args.file], || match &args.preview {
        Some(path) => Ok(Output::write(path, |out| describe(Some(out)))?.0),
        None => describe(None),
    })?;

    if args.preview.as_deref().is_some_and(is_standard) {
        return Ok(Status::Success);
    }
    if args.json {
        let mut json = json!({ "file": name, "format": format.to_string(), "gzipped": gzipped, "bytes": size });
        for (key, value) in report.json.as_object().into_iter().flatten() {
            json[key] = value.clone();
        }
        terminal::print_json(&json)?;
    } else {
        let gzipped = if gzipped { ", gzipped" } else { "" };
        let size = size.map_or(String::new(), |size| format!(", {size} bytes"));
        let heading = format!("{name}: {format}{gzipped}{size}");
        terminal::print_lines([heading].iter().chain(&report.lines))?;
    }
    Ok(Status::Success)
}
