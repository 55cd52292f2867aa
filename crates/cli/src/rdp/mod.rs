//! `deltapack rdp`.

mod decode;
mod diagnosis;
mod encode;
mod hex_text;
mod svg;

use anyhow::Result;
use deltapack_convert::rdp::point;

use self::decode::Content;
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
                    base: point(base.unwrap_or_default()),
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
        } => encode::run(file, point(base.unwrap_or_default()), *oversize)?,
    }
    Ok(Status::Success)
}
