//! `deltapack rdp`.

mod decode;
mod encode;
mod hex_text;
mod json;
mod svg;

use anyhow::Result;

use crate::args::Rdp;
use crate::status::Status;

pub(crate) fn run(command: &Rdp) -> Result<Status> {
    match command {
        Rdp::Decode {
            input,
            count,
            base,
            svg,
        } => {
            decode::run(
                input,
                *count,
                json::point(base.unwrap_or_default()),
                svg.as_deref(),
            )?;
        }
        Rdp::Encode {
            file,
            base,
            oversize,
        } => encode::run(file, json::point(base.unwrap_or_default()), *oversize)?,
    }
    Ok(Status::Success)
}
