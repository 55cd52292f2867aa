//! `deltapack convert`.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::batch;
use crate::Status;
use crate::args::{self, Writing};
use crate::files::{Input, Output, input_name, is_standard};
use crate::format::{FileType, Format, without_gz};
use crate::terminal::{self, progress};

pub(crate) fn convert(args: &args::Convert) -> Result<Status> {
    if let (Some(folder), Some(to)) = (&args.out_dir, args.to) {
        check_target(to, &args.writing)?;
        return batch::convert(args, folder, to);
    }
    let [from_path, to_path] = &args.paths[..] else {
        bail!("convert takes one input and one output; for many inputs give --to and --out-dir");
    };
    let to = target(to_path, args.to)?;
    check_target(to, &args.writing)?;
    let run = || convert_file(from_path, to_path, to, args);

    if is_standard(to_path) {
        if io::stdout().is_terminal() {
            ensure!(
                to.format.is_text() && !to.gzip,
                "{to} is binary: redirect standard output, or name a file"
            );
            run()?;
        } else {
            progress::during(&[from_path], run)?;
        }
        return Ok(Status::Success);
    }
    let sizes = progress::during(&[from_path], run)?;
    let read = sizes
        .read
        .map_or(String::new(), |size| format!(" ({size} bytes)"));
    let (from_name, to_name) = (input_name(from_path), to_path.display());
    let summary = format!("{from_name}{read} -> {to_name} ({} bytes)", sizes.written);
    // A name such as /dev/stdout must get the data alone.
    if to_path.is_file() && !to_path.starts_with("/dev") {
        terminal::print_lines([summary])?;
    }
    Ok(Status::Success)
}

/// What `--to` and the output's name ask for.
fn target(path: &Path, asked: Option<FileType>) -> Result<FileType> {
    let named = FileType::of(path);
    let Some(mut to) = asked.or(named) else {
        let names = Format::names(Format::is_writable);
        bail!(
            "{}: the name does not tell the format; give --to with one of {names}",
            path.display()
        );
    };
    to.gzip |= without_gz(path).1 || named.is_some_and(|named| named.gzip);
    Ok(to)
}

fn check_target(to: FileType, writing: &Writing) -> Result<()> {
    let format = to.format;
    ensure!(
        format.is_writable(),
        "deltapack reads {format} but does not write it"
    );
    let flags = [
        ("--numbers", writing.numbers.is_some(), Format::Bcif),
        ("--dialect", writing.dialect.is_some(), Format::X3db),
        ("--tolerance", writing.tolerance.is_some(), Format::X3db),
        ("--bounds", writing.bounds.is_some(), Format::Flvc),
    ];
    for (flag, given, owner) in flags {
        ensure!(
            !given || owner.same_family(format),
            "{flag} applies to {owner}, not to {format}"
        );
    }
    Ok(())
}

/// The bytes of one conversion, as stored.
pub(super) struct Sizes {
    pub(super) read: Option<u64>,
    pub(super) written: u64,
}

pub(super) fn convert_file(
    from_path: &Path,
    to_path: &Path,
    to: FileType,
    args: &args::Convert,
) -> Result<Sizes> {
    let mut input = Input::open(from_path, &args.reading)?;
    let (name, from) = (input.name.clone(), input.format);
    ensure!(
        from.same_family(to.format),
        "{name}: this is {from}, which converts to {}, not to {}",
        Format::names(|format| format.same_family(from) && format.is_writable()),
        to.format
    );
    let family = from.family();
    let ((), written) = Output::write(to_path, |out| {
        if !to.gzip {
            return family
                .convert(&mut input, to, &args.writing, out)
                .context(name);
        }
        let mut options = family.gzip_options(to.format);
        options.level = args.writing.level.unwrap_or(options.level);
        let mut gzip = zlib::Writer::new(out, &options);
        family
            .convert(&mut input, to, &args.writing, &mut gzip)
            .context(name)?;
        gzip.finish()?;
        Ok(())
    })?;
    Ok(Sizes {
        read: input.size,
        written,
    })
}
