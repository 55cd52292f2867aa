//! `deltapack rdp`.

mod decode;
mod diagnosis;
mod encode;
mod hex_text;
mod json;
mod svg;

use anyhow::Result;

use self::decode::Content;
pub use self::json::Line;
use crate::args::Rdp;
use crate::status::Status;

pub(crate) fn run(command: &Rdp) -> Result<Status> {
    match command {
        Rdp::Decode {
            input,
            count,
            base,
            all,
            counted,
            svg,
        } => {
            let content = match *count {
                Some(count) => Content::Field {
                    count,
                    base: json::point(base.unwrap_or_default()),
                },
                None => Content::Update {
                    all: *all,
                    counted: *counted,
                },
            };
            decode::run(input, content, svg.as_deref())?;
        }
        Rdp::Encode {
            file,
            base,
            oversize,
        } => encode::run(file, json::point(base.unwrap_or_default()), *oversize)?,
    }
    Ok(Status::Success)
}
